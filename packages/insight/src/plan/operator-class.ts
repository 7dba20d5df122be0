import { readableCondition, splitList } from './description';
import { formatInterval } from './duration';
import { isSink, isSource, type JobNode } from './job-graph';
import { firingWindow, readIntervalBounds, readWatermarkDelay } from './timing';
import { describeWindow, readWindow, type WindowSpec } from './window';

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

const JOIN_NAMES: Partial<Record<string, string>> = {
  InnerJoin: 'Inner',
  LeftOuterJoin: 'Left outer',
  RightOuterJoin: 'Right outer',
  FullOuterJoin: 'Full outer',
  LeftSemiJoin: 'Semi',
  LeftAntiJoin: 'Anti',
};

const STATELESS: Partial<Record<string, [title: string, sentence: string]>> = {
  Correlate: ['Unnest', 'Turns each row into as many rows as its table function yields.'],
  Expand: ['Expand', 'Copies each row once for each grouping that it belongs to.'],
  LookupJoin: [
    'Lookup join',
    'Asks the other table about each row as it arrives. A later change there does not correct the result.',
  ],
  DropUpdateBefore: [
    'Drop -U',
    'Leaves out each -U, because what follows replaces rows by their key.',
  ],
  MiniBatchAssigner: ['Mini-batch', 'Marks where one mini-batch ends and the next begins.'],
  LocalGroupAggregate: [
    'Pre-aggregate',
    'Aggregates one mini-batch, so that fewer rows cross the network.',
  ],
  LocalWindowAggregate: [
    'Pre-aggregate',
    'Aggregates rows by slice of time, so that fewer cross the network.',
  ],
  ConstraintEnforcer: [
    'Check constraints',
    'Checks NOT NULL and length constraints before rows are written.',
  ],
  StreamRecordTimestampInserter: ['Stamp time', "Attaches each row's event time to it."],
};

const UNLESS_TTL = 'for ever, unless a state TTL is set';

function summary(title: string, state: StateClass, sentence: string): OperatorSummary {
  return { title, state, sentence };
}

function summarizeCalc({ terms }: JobNode): OperatorSummary {
  return terms.where === undefined
    ? summary('Select', 'stateless', 'Picks and computes columns, one row at a time.')
    : summary(
        'Filter',
        'stateless',
        `Passes on only the rows where ${readableCondition(terms.where)}.`,
      );
}

function summarizeWindow(node: JobNode, { shape, time, keys }: WindowSpec): OperatorSummary {
  const titles: Partial<Record<string, string>> = {
    WindowJoin: 'Window join',
    WindowRank: 'Window top-N',
    WindowDeduplicate: 'Window deduplication',
    WindowTableFunction: 'Assign sessions',
  };
  const perKey = keys.length > 0 ? ` for each ${keys.join(', ')}` : '';
  const clock = time === 'event' ? 'the watermark' : 'the wall clock';
  return summary(
    titles[node.type] ?? 'Window aggregate',
    'time-bounded',
    `Collects rows in ${describeWindow(shape)}${perKey}. When ${clock} reaches a window's end, it emits that window once and forgets it.`,
  );
}

/** State that is kept by key is fixed in size when there is no key. */
function keyed(
  title: string,
  keys: string | undefined,
  what: string,
  effect: string,
): OperatorSummary {
  const names = splitList(keys ?? '').join(', ');
  return names === ''
    ? summary(title, 'fixed', `Keeps ${what}. ${effect}`)
    : summary(title, 'growing', `Keeps ${what} for each ${names}, ${UNLESS_TTL}. ${effect}`);
}

function summarizeAggregate({ terms }: JobNode): OperatorSummary {
  const effect = 'Each row that changes a result updates it.';
  const keepsValues = /DISTINCT|(MIN|MAX|VALUE)_RETRACT|LISTAGG|COLLECT|_AGG\(/.test(
    terms.select ?? '',
  );
  return keepsValues && !terms.groupBy
    ? summary('Aggregate', 'growing', `Keeps the values it has seen ${UNLESS_TTL}. ${effect}`)
    : keyed('Aggregate', terms.groupBy, 'a running result', effect);
}

function summarizeRank({ terms }: JobNode): OperatorSummary {
  const effect = 'A row that enters the top pushes another out.';
  return terms.strategy?.startsWith('Retract')
    ? summary(
        'Top-N',
        'growing',
        `Keeps every row ${UNLESS_TTL}, since an update may lift any of them to the top. ${effect}`,
      )
    : keyed('Top-N', terms.partitionBy, 'the top rows', effect);
}

function summarizeOver({ terms }: JobNode): OperatorSummary {
  const effect = 'It emits one row for each row, in order.';
  if (/^\s*RANGE? BETWEEN \d/.test(terms.window ?? '')) {
    return summary(
      'OVER aggregate',
      'time-bounded',
      `Keeps the rows within its range of time. ${effect}`,
    );
  }
  const what = terms.window?.includes('UNBOUNDED') ? 'a running result' : 'the latest rows';
  return keyed('OVER aggregate', terms.partitionBy, what, effect);
}

function summarizeStreaming(node: JobNode): OperatorSummary | null {
  const { terms } = node;
  const join = JOIN_NAMES[terms.joinType ?? ''] ?? 'Regular';
  const window = firingWindow(node);
  if (window) return summarizeWindow(node, window);
  switch (node.type) {
    case 'GroupAggregate':
    case 'GlobalGroupAggregate':
    case 'IncrementalGroupAggregate':
      return summarizeAggregate(node);
    case 'Join':
    case 'MultiJoin': {
      const padding = join.endsWith('outer')
        ? ' A row with no partner is emitted with NULLs, and taken back when one arrives.'
        : '';
      return summary(
        `${join} join`,
        'growing',
        `Keeps the rows of every input ${UNLESS_TTL}, since a partner may come at any time.${padding}`,
      );
    }
    case 'IntervalJoin': {
      const bounds = readIntervalBounds(node);
      const range = bounds
        ? `a ${formatInterval(bounds.upperMs - bounds.lowerMs)} range`
        : 'a range';
      return summary(
        `${join} interval join`,
        'time-bounded',
        `Pairs rows within ${range} of time, and forgets a row once no partner can still come.`,
      );
    }
    case 'TemporalJoin':
      return summary(
        'Temporal join',
        'growing',
        'Holds each row until the watermarks of both inputs reach its time, then joins it to the version valid then. It forgets old versions, but keeps the latest of every key.',
      );
    case 'Rank':
    case 'SortLimit':
      return summarizeRank(node);
    case 'Deduplicate':
      return terms.keep === 'LastRow'
        ? keyed('Keep last row', terms.key, 'the latest row', 'A newer row replaces it.')
        : keyed('Keep first row', terms.key, 'a note of the first row', 'Later ones are left out.');
    case 'ChangelogNormalize':
      return keyed(
        'Normalize upserts',
        terms.key,
        'the latest row',
        'That is how it knows which row an update takes back.',
      );
    case 'SinkMaterializer':
      return summary(
        'Reconcile upserts',
        'growing',
        `Keeps the rows behind each key of the sink ${UNLESS_TTL}, because the query's key is not the sink's.`,
      );
    case 'OverAggregate':
      return summarizeOver(node);
    case 'TemporalSort':
      return summary(
        'Sort by time',
        'time-bounded',
        'Holds rows until time has passed them, then emits them in order.',
      );
    case 'Match':
      // Flink's description leaves out WITHIN, so the plan cannot tell which it is.
      return summary(
        'Match pattern',
        'unknown',
        'Puts rows in time order and keeps every partial match. WITHIN bounds that state by time; without it, a match that never completes is kept for ever.',
      );
    case 'Limit':
      return summary('Limit', 'fixed', `Passes on ${terms.fetch ?? 'the first'} rows and no more.`);
    default:
      return null;
  }
}

function summarizeBatch({ type }: JobNode): OperatorSummary {
  const title = type.replace(/(?<=[a-z])[A-Z]/g, (letter) => ` ${letter.toLowerCase()}`);
  return summary(
    title,
    'batch',
    'Works on an input that ends, so it emits final rows and keeps nothing afterwards.',
  );
}

/** Says in plain words what an operator does and what it remembers. */
export function summarizeOperator(node: JobNode, batch: boolean): OperatorSummary {
  const { table } = node.operator;
  if (isSource(node)) {
    return table === null
      ? summary('Values', 'stateless', 'Emits the rows written in the query.')
      : summary(`Read ${table}`, 'stateless', `Reads the rows of ${table}.`);
  }
  if (isSink(node)) {
    return table === null
      ? summary('Result', 'stateless', 'Hands the rows to this page.')
      : summary(`Write ${table}`, 'stateless', `Writes the rows to ${table}.`);
  }
  if (node.type === 'Calc') return summarizeCalc(node);
  if (node.type === 'WatermarkAssigner') {
    const delay = readWatermarkDelay(node);
    const trail = delay ? `, ${formatInterval(delay)} behind the latest` : '';
    return summary(
      'Watermark',
      'stateless',
      `Derives the watermark from ${node.terms.rowtime ?? 'event time'}${trail}.`,
    );
  }
  const fixed = STATELESS[node.type];
  if (fixed) return summary(fixed[0], 'stateless', fixed[1]);
  const labels = node.type === 'WindowTableFunction' && !firingWindow(node) && readWindow(node);
  if (labels) {
    return summary(
      'Assign windows',
      'stateless',
      `Labels each row with its ${describeWindow(labels.shape)}, and passes it on at once.`,
    );
  }
  if (batch) return summarizeBatch(node);
  return (
    summarizeStreaming(node) ??
    summary(node.type || node.operator.name, 'unknown', "Flink's own description is below.")
  );
}
