import type { Operator } from '@streamfiddle/core/trace';
import { formatInterval } from './duration';
import { watermarkDelayMs } from './watermark-delay';
import { describeWindow } from './window';

/**
 * What an operator remembers: nothing; rows that time lets go of; a fixed amount; more with every
 * new key or row; or, in batch mode, its input until that ends.
 */
export type StateClass = 'stateless' | 'time-bounded' | 'fixed' | 'growing' | 'batch' | 'unknown';

export interface OperatorSummary {
  title: string;
  state: StateClass;
  sentence: string;
}

/** All that we know of one kind of operator. */
export interface OperatorKind {
  /** In plain words, what it does and remembers in a streaming job. */
  summarize(operator: Operator): OperatorSummary;
  /** It passes a row on in the step in which it came, with its event time unchanged. */
  passesAtOnce?: true;
  /** It drops late rows without counting them. */
  dropsUncounted?: true;
  /** Flink adds it round a sink. It is in the raw plan, but teaches nothing. */
  plumbing?: true;
  /** It pairs the rows of its inputs. */
  joins?: true;
  /** A row may leave its result as it was. */
  absorbs?: true;
  /** What it is called where it holds each row until event time has passed it. */
  orders?: string;
}

const JOIN_NAMES: Record<NonNullable<Operator['joinType']>, string> = {
  inner: 'Inner',
  left: 'Left outer',
  right: 'Right outer',
  full: 'Full outer',
  semi: 'Semi',
  anti: 'Anti',
};

function summary(title: string, state: StateClass, sentence: string): OperatorSummary {
  return { title, state, sentence };
}

function stateless(title: string, sentence: string): OperatorKind {
  return { summarize: () => summary(title, 'stateless', sentence) };
}

function passing(title: string, sentence: string): OperatorKind {
  return { ...stateless(title, sentence), passesAtOnce: true };
}

/** State that grows with the input, unless a TTL lets go of it. */
function growing(
  { ttlMs = [] }: Operator,
  title: string,
  what: string,
  rest: string,
): OperatorSummary {
  const ttls = [...new Set(ttlMs.filter((ttl) => ttl > 0).map(formatInterval))].join(' and ');
  if (ttls === '')
    return summary(title, 'growing', `Keeps ${what} for ever, unless a state TTL is set${rest}`);
  return ttlMs.includes(0)
    ? summary(
        title,
        'growing',
        `Keeps ${what} for ever, except on the input with a state TTL of ${ttls}${rest}`,
      )
    : summary(
        title,
        'time-bounded',
        `Keeps ${what} until its state TTL of ${ttls} runs out${rest}`,
      );
}

/** State that is kept by key is fixed in size when there is no key. */
function keyed(operator: Operator, title: string, what: string, effect: string): OperatorSummary {
  const { keys, keeps } = operator;
  const forEach = keys.length > 0 ? ` for each ${keys.join(', ')},` : '';
  if (keeps === 'values')
    return growing(operator, title, `the values it has seen${forEach}`, `. ${effect}`);
  return keys.length === 0 && !operator.ttlMs
    ? summary(title, 'fixed', `Keeps ${what}. ${effect}`)
    : growing(operator, title, what + forEach, `. ${effect}`);
}

function windowed(title: string): OperatorKind {
  return {
    summarize({ window, time, keys }) {
      const windows = window ? describeWindow(window.shape) : 'windows';
      const perKey = keys.length > 0 ? ` for each ${keys.join(', ')}` : '';
      const clock = time === 'processing' ? 'the clock' : 'the watermark';
      const sentence = `Collects rows in ${windows}${perKey}. When ${clock} reaches a window's end, it emits that window once and forgets it.`;
      return summary(title, 'time-bounded', sentence);
    },
  };
}

function joinName({ joinType }: Operator): string {
  return joinType ? JOIN_NAMES[joinType] : 'Regular';
}

export function isOuterJoin({ joinType }: Operator): boolean {
  return joinType === 'left' || joinType === 'right' || joinType === 'full';
}

/** By the `kind` that the engine gives an operator. To teach Streamfiddle a new one, add it here. */
const KINDS: Partial<Record<string, OperatorKind>> = {
  source: {
    passesAtOnce: true,
    summarize: ({ table }) =>
      summary(`Read ${table ?? ''}`, 'stateless', `Reads the rows of ${table ?? ''}.`),
  },
  values: passing('Values', 'Emits the rows written in the query.'),
  sink: {
    summarize: ({ table }) =>
      table === null
        ? summary('Result', 'stateless', 'Hands the rows to this page.')
        : summary(`Write ${table}`, 'stateless', `Writes the rows to ${table}.`),
  },
  calc: {
    passesAtOnce: true,
    summarize: ({ filter }) =>
      filter === undefined
        ? summary('Select', 'stateless', 'Picks and computes columns, one row at a time.')
        : summary('Filter', 'stateless', `Passes on only the rows where ${filter}.`),
  },
  correlate: passing('Unnest', 'Turns each row into as many rows as its table function yields.'),
  expand: passing('Expand', 'Copies each row once for each grouping that it belongs to.'),
  'watermark-assigner': {
    passesAtOnce: true,
    summarize({ watermark }) {
      const delay = watermarkDelayMs(watermark);
      const trail = delay ? `, ${formatInterval(delay)} behind the latest` : '';
      return summary(
        'Watermark',
        'stateless',
        `Derives the watermark from ${watermark?.column ?? 'event time'}${trail}.`,
      );
    },
  },
  'mini-batch-assigner': stateless(
    'Mini-batch',
    'Marks where one mini-batch ends and the next begins.',
  ),
  'drop-update-before': passing(
    'Drop -U',
    'Leaves out each -U, because what follows replaces rows by their key.',
  ),
  'constraint-enforcer': {
    ...stateless(
      'Check constraints',
      'Checks NOT NULL and length constraints before rows are written.',
    ),
    plumbing: true,
  },
  'timestamp-inserter': {
    ...passing('Stamp time', "Attaches each row's event time to it."),
    plumbing: true,
  },

  aggregate: {
    absorbs: true,
    summarize: (operator) =>
      keyed(
        operator,
        'Aggregate',
        'a running result',
        'Each row that changes a result updates it.',
      ),
  },
  'local-aggregate': stateless(
    'Pre-aggregate',
    'Aggregates one batch of rows, so that fewer cross the network.',
  ),
  'local-window-aggregate': passing(
    'Pre-aggregate',
    'Aggregates rows by slice of time, so that fewer cross the network.',
  ),
  'window-aggregate': windowed('Window aggregate'),
  'window-rank': windowed('Window top-N'),
  'window-deduplicate': windowed('Window deduplication'),
  'window-join': { ...windowed('Window join'), joins: true },
  'window-table-function': {
    summarize(operator) {
      const shape = operator.window?.shape;
      if (!shape || shape.kind === 'session')
        return windowed('Assign sessions').summarize(operator);
      return summary(
        'Assign windows',
        'stateless',
        `Labels each row with its ${describeWindow(shape)}, and passes it on at once.`,
      );
    },
  },

  join: {
    joins: true,
    summarize(operator) {
      const padding = isOuterJoin(operator)
        ? ' A row with no partner is emitted with NULLs, and taken back when one arrives.'
        : '';
      return growing(
        operator,
        `${joinName(operator)} join`,
        'the rows of every input',
        `, since a partner may come at any time.${padding}`,
      );
    },
  },
  'interval-join': {
    joins: true,
    dropsUncounted: true,
    summarize(operator) {
      const { bounds } = operator;
      const range = bounds
        ? `a ${formatInterval(bounds.upperMs - bounds.lowerMs)} range`
        : 'a range';
      const sentence = `Pairs rows within ${range} of time, and forgets a row once no partner can still come.`;
      return summary(`${joinName(operator)} interval join`, 'time-bounded', sentence);
    },
  },
  'temporal-join': {
    joins: true,
    dropsUncounted: true,
    summarize(operator) {
      const { state, sentence } = growing(
        operator,
        '',
        'the latest version of every key',
        ', and forgets older ones.',
      );
      const holding =
        'Holds each row until the watermarks of both inputs reach its time, then joins it to the version valid then.';
      return summary('Temporal join', state, `${holding} ${sentence}`);
    },
  },
  'lookup-join': {
    ...passing(
      'Lookup join',
      'Asks the other table about each row as it arrives. A later change there does not correct the result.',
    ),
    joins: true,
  },

  rank: {
    absorbs: true,
    summarize(operator) {
      const effect = 'A row that enters the top pushes another out.';
      return operator.keeps === 'rows'
        ? growing(
            operator,
            'Top-N',
            'every row',
            `, since an update may lift any of them to the top. ${effect}`,
          )
        : keyed(operator, 'Top-N', 'the top rows', effect);
    },
  },
  deduplicate: {
    absorbs: true,
    summarize: (operator) =>
      operator.keeps === 'last'
        ? keyed(operator, 'Keep last row', 'the latest row', 'A newer row replaces it.')
        : keyed(operator, 'Keep first row', 'a note of the first row', 'Later ones are left out.'),
  },
  'changelog-normalize': {
    absorbs: true,
    passesAtOnce: true,
    summarize: (operator) =>
      keyed(
        operator,
        'Normalize upserts',
        'the latest row',
        'That is how it knows which row an update takes back.',
      ),
  },
  'sink-materializer': {
    absorbs: true,
    summarize: (operator) =>
      operator.time === 'event'
        ? keyed(
            operator,
            'Judge conflicts',
            'one row',
            'New rows wait until the watermark moves, and ON CONFLICT is applied then.',
          )
        : growing(
            operator,
            'Reconcile upserts',
            'the rows behind each key of the sink',
            ", because the query's key is not the sink's.",
          ),
  },
  'over-aggregate': {
    orders: 'The OVER window',
    summarize(operator) {
      const title = 'OVER aggregate';
      const effect = 'It emits one row for each row, in order.';
      const { keeps } = operator;
      if (keeps === 'rows')
        return growing(
          operator,
          title,
          'every row',
          ', since a new one may sort before them and change their results.',
        );
      if (keeps === 'range')
        return summary(title, 'time-bounded', `Keeps the rows within its range of time. ${effect}`);
      return keyed(
        operator,
        title,
        keeps === 'latest' ? 'the latest rows' : 'a running result',
        effect,
      );
    },
  },
  'temporal-sort': {
    orders: 'ORDER BY',
    dropsUncounted: true,
    summarize: () =>
      summary(
        'Sort by time',
        'time-bounded',
        'Holds rows until time has passed them, then emits them in order.',
      ),
  },
  match: {
    summarize({ withinMs, keeps }) {
      const matching = 'Puts rows in time order and keeps every partial match';
      if (withinMs !== undefined)
        return summary(
          'Match pattern',
          'time-bounded',
          `${matching} for ${formatInterval(withinMs)}, as WITHIN says.`,
        );
      return keeps === 'rows'
        ? summary(
            'Match pattern',
            'growing',
            `${matching}. With no WITHIN, a match that never completes is kept for ever.`,
          )
        : summary(
            'Match pattern',
            'unknown',
            `${matching}. WITHIN bounds that state by time; without it, a match that never completes is kept for ever.`,
          );
    },
  },
  limit: {
    absorbs: true,
    summarize: ({ limit }) =>
      summary('Limit', 'fixed', `Passes on ${limit ?? 'the first'} rows and no more.`),
  },
};

const UNKNOWN_KIND: OperatorKind = {
  summarize: ({ kind }) =>
    summary(
      kind.charAt(0).toUpperCase() + kind.slice(1).replaceAll('-', ' '),
      'unknown',
      "Flink's own description is below.",
    ),
};

export function kindOf({ kind }: Operator): OperatorKind {
  return KINDS[kind] ?? UNKNOWN_KIND;
}

export function summarizeOperator(operator: Operator, batch: boolean): OperatorSummary {
  const streaming = kindOf(operator).summarize(operator);
  if (!batch || streaming.state === 'stateless') return streaming;
  const sentence =
    'Works on an input that ends, so it emits final rows and keeps nothing afterwards.';
  return summary(streaming.title, 'batch', sentence);
}
