import type { Table } from '@streamfiddle/core/tables';
import {
  bracketItems,
  dottedName,
  isWord,
  matchesAt,
  type TableReference,
  tablesRead,
  type Token,
  tokenValue,
} from '@streamfiddle/sql';
import { typeOf } from '@streamfiddle/table-data/cells';
import { declareKey } from '../keys';
import { type Advice, phrase, type Diagnosis, says } from '../diagnosis';
import { type Scene, tableNamed } from '../scene';
import { throughViews } from '../sources';
import { code, listOf } from '../spelling';
import { isTimestamp } from '../types';
import { declareWatermark, explainTimeColumn } from './time-attributes';

const PERIOD = 'FOR SYSTEM_TIME AS OF';
const AFTER_CONDITION = ['JOIN', 'WHERE', 'GROUP', 'ORDER', 'UNION'];

interface TemporalJoin {
  reference: TableReference;
  table: Table;
  /** The column after AS OF. */
  time: Token[];
  /** The versioned table's columns that the condition equates with something. */
  keys: string[];
}

function temporalJoins(scene: Scene): TemporalJoin[] {
  const { tokens } = scene;
  return tablesRead(tokens).flatMap((reference) => {
    const period = tokens.findIndex((token) => token === reference.tokens.at(-1)) + 1;
    const table = tableNamed(scene, reference.name);
    if (!table || !matchesAt(tokens, period, ...PERIOD.split(' '))) return [];
    const end = tokens.findIndex(
      (token, index) => index > period && isWord(token, ...AFTER_CONDITION),
    );
    const rest = tokens.slice(period, end < 0 ? undefined : end);
    const keys = rest.flatMap((token, index) => {
      const column = rest[index + 2];
      const qualified =
        tokenValue(token) === (reference.alias ?? reference.name) && rest[index + 1]?.text === '.';
      const equated = rest[index - 1]?.text === '=' || rest[index + 3]?.text === '=';
      return qualified && equated && column ? [tokenValue(column)] : [];
    });
    const using = rest.findIndex((token) => isWord(token, 'USING'));
    const shared = using < 0 ? [] : bracketItems(rest, using + 1).flat();
    keys.push(...shared.map(tokenValue));
    return [{ reference, table, time: dottedName(tokens, period + 4), keys: [...new Set(keys)] }];
  });
}

function noKey(scene: Scene): Advice {
  const join = temporalJoins(scene).find(({ table }) => table.primaryKey.length === 0);
  const why = 'A temporal join looks up the version of one key';
  if (join?.table.kind !== 'table') {
    return {
      hint: `${why}, and a view has a key only if it keeps the rows where \`ROW_NUMBER() OVER (PARTITION BY key ORDER BY time DESC)\` is 1.`,
      place: join?.reference.tokens ?? phrase(scene.tokens, PERIOD),
    };
  }
  const { table, reference, keys } = join;
  return {
    hint: `${why}, so ${code(table.name)} needs a PRIMARY KEY to tell which rows are versions of the same thing.`,
    place: reference.tokens,
    fix: declareKey(scene, table.name, keys),
  };
}

function noVersionTime(scene: Scene): Advice | null {
  const join = temporalJoins(scene).find(({ table }) => !table.watermark);
  if (!join) return null;
  const { table, reference } = join;
  const [only, other] = table.columns.filter((column) => isTimestamp(typeOf(column)));
  return {
    hint: `Flink must know from when each version of ${code(table.name)} holds, so that table needs a WATERMARK too.`,
    place: reference.tokens,
    fix: only && !other ? declareWatermark(scene, table, only.name) : undefined,
  };
}

function badProbeTime(scene: Scene): Advice {
  const [join] = temporalJoins(scene);
  const [qualifier] = join?.time ?? [];
  if (
    join &&
    qualifier &&
    tokenValue(qualifier) !== (join.reference.alias ?? join.reference.name)
  ) {
    return explainTimeColumn(scene, join.time, scene.tokens);
  }
  return {
    hint: 'AS OF takes the time attribute of the table on the left, whose rows do the looking up.',
    place: qualifier ? join?.time : phrase(scene.tokens, PERIOD),
  };
}

function keyNotInCondition(scene: Scene): Advice | null {
  const join = temporalJoins(scene).find(({ table, keys }) =>
    table.primaryKey.some((column) => !keys.includes(column)),
  );
  if (!join) return null;
  return {
    hint: `A temporal join looks up one key, so ON must equate ${listOf(join.table.primaryKey)}, the whole primary key of ${code(join.table.name)}.`,
    place: join.reference.tokens,
  };
}

/** Flink plans a table with a watermark as a versioned one, which processing time cannot join. */
function lookupWithWatermark(scene: Scene): Advice | null {
  const join = temporalJoins(scene).find(({ table }) => table.watermark);
  const byClock = scene.script.some(({ tokens }) => tokens.some((it) => isWord(it, 'PROCTIME')));
  if (!join || !byClock || scene.failure.phase !== 'planning') return null;
  return {
    hint: `${code(join.table.name)} has a WATERMARK, so Flink will not look it up by processing time: remove that, or join AS OF an event time.`,
    place: join.reference.tokens,
  };
}

/** The join may lie in a view, which Flink plans only when it is read. */
function atTheJoin(advise: (scene: Scene) => Advice | null): (scene: Scene) => Advice | null {
  return (scene) => {
    const holder = throughViews(scene).find(({ tokens }) => phrase(tokens, PERIOD)) ?? scene;
    const advice = advise(holder);
    return advice && { ...advice, panel: advice.place ? holder.panel : undefined };
  };
}

export const TEMPORAL_JOIN_DIAGNOSES: Diagnosis[] = [
  {
    when: /requires primary key in versioned table|no primary key can be found/,
    advise: atTheJoin(noKey),
  },
  { when: /no row time attribute can be found/, advise: atTheJoin(noVersionTime) },
  {
    when: /left table's time attribute|requires time attribute in the left table/,
    advise: atTheJoin(badProbeTime),
  },
  { when: /must be included in the equivalence condition/, advise: atTheJoin(keyNotInCondition) },
  {
    when: /Processing-time temporal join is not supported|__TEMPORAL_JOIN_CONDITION|^(?:IllegalStateException)?$/,
    advise: atTheJoin(lookupWithWatermark),
  },
  says(
    /Processing-time temporal join is not supported/,
    "By processing time Flink can only query a lookup table, such as one with `'connector' = 'jdbc'`; for any other, join AS OF an event time.",
    PERIOD,
  ),
];
