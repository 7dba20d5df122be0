import { isWord, optionValue, readSelect, tableName, tokenValue } from '@streamfiddle/sql';
import { insertAfter, setOptions, switchMode } from '../edits';
import { type Advice, type Diagnosis, phrase, phraseAtFault, says } from '../diagnosis';
import type { PanelDeclaration, Scene } from '../scene';
import { isEndless, lineageOf, placeOfTable, runsInBatch, sourceNames } from '../sources';
import { code } from '../spelling';

const TOP_ROWS = 10;
const BOUNDED_ROWS = 100;

/** Advice for what streaming cannot do and batch can. */
function needsBatch(when: RegExp, hint: string, ...phrases: string[]): Diagnosis {
  return {
    when,
    advise: (scene) => ({
      hint,
      place: phraseAtFault(scene, ...phrases),
      fix: runsInBatch(scene) ? switchMode(scene, 'batch') : undefined,
    }),
  };
}

function sortInStreaming(scene: Scene): Advice {
  const { tokens } = scene;
  const hint =
    'A stream never has all its rows, so it can be sorted only by ascending event time: keep the top rows with LIMIT, or sort in batch mode.';
  const order = tokens
    .flatMap((token, index) => (isWord(token, 'SELECT') ? [readSelect(tokens, index)] : []))
    .find((select) => select.ORDER && !select.LIMIT)?.ORDER;
  const place = order && tokens.slice(order.keyword, order.end);
  if (runsInBatch(scene)) return { hint, place, fix: switchMode(scene, 'batch') };
  const edits = place && [insertAfter(scene, place, ` LIMIT ${TOP_ROWS}`)];
  return { hint, place, fix: edits && { label: `Keep the top ${TOP_ROWS}`, edits } };
}

/** As many rows as its shortest sequence has, which is where it would end in streaming. */
function rowsToGenerate(table: PanelDeclaration): number {
  const lengths = [...table.options]
    .filter(([key]) => /^fields\..+\.end$/.test(key))
    .map(
      ([key, end]) =>
        Number(tokenValue(end.value)) -
        Number(optionValue(table, key.replace(/end$/, 'start'))) +
        1,
    )
    .filter((length) => Number.isSafeInteger(length) && length > 0);
  return lengths.length > 0 ? Math.min(...lengths) : BOUNDED_ROWS;
}

function unboundedInBatch(scene: Scene, path: string): Advice {
  const name = tableName(path.split('.'));
  const place = placeOfTable(scene, name);
  const hint = `Batch mode waits for the end of its input, and ${code(name)} has none`;
  const endless = sourceNames(scene)
    .filter((each) => isEndless(scene, each))
    .flatMap((each) => lineageOf(scene, each).find(({ options }) => options.size > 0) ?? []);
  if (endless.length === 0) return { hint: `${hint}.`, place, fix: switchMode(scene, 'streaming') };
  const edits = [...new Set(endless)].flatMap((table) =>
    setOptions(scene, table, { 'number-of-rows': String(rowsToGenerate(table)) }),
  );
  return {
    hint: `${hint}: give it a 'number-of-rows', or run in streaming mode.`,
    place,
    fix: { label: "Add 'number-of-rows'", edits },
  };
}

function needsStreaming(scene: Scene): Advice | null {
  const place = phrase(
    scene.tokens,
    'FOR SYSTEM_TIME AS OF',
    'PROCTIME',
    'CURRENT_WATERMARK',
    'DESCRIPTOR',
    'SESSION (',
  );
  if (!place || scene.fiddle.mode !== 'batch') return null;
  return {
    hint: 'This rests on time moving on as rows arrive, which only streaming mode has.',
    place,
    fix: switchMode(scene, 'streaming'),
  };
}

function timeRangeInBatch(scene: Scene): Advice | null {
  const place = phrase(scene.tokens, 'RANGE BETWEEN INTERVAL', 'RANGE INTERVAL');
  if (!place) return null;
  return {
    hint: 'Flink can measure a RANGE over a timestamp only in streaming mode; in batch, order by a number such as epoch seconds.',
    place,
    fix: switchMode(scene, 'streaming'),
  };
}

function usedInBothModes({ script }: Scene): Advice | null {
  const switches = script.some(({ tokens }) =>
    tokens.some((token) => tokenValue(token) === 'execution.runtime-mode'),
  );
  if (!switches) return null;
  return {
    hint: 'A table with a time attribute belongs to the mode in which it was declared: after changing the mode, declare it again, or CAST its time column.',
  };
}

export const MODE_DIAGNOSES: Diagnosis[] = [
  {
    when: /Sort on a non-time-attribute|sort order of a streaming table must be ascending/,
    advise: sortInStreaming,
  },
  { when: /Querying an unbounded table '(.+?)' in batch mode/, advise: unboundedInBatch },
  {
    when: /Processing time Window TableFunction is not supported|unexpected correlate variable|only supported in streaming|not supported in batch|SessionGroupWindow.* is not supported/i,
    advise: needsStreaming,
  },
  { when: /Cannot cast "[\w.]+TimestampData" to "java.lang.Long"/, advise: timeRangeInBatch },
  needsBatch(
    /LEAD Function is not supported in stream/,
    'In a stream the next row has not arrived yet: look back from it with LAG, or use batch mode.',
    'LEAD',
  ),
  needsBatch(
    /(?:RANK|DENSE_RANK)\(\) on streaming table/,
    'In streaming, the top rows can be picked only with ROW_NUMBER().',
    'RANK (',
    'DENSE_RANK',
  ),
  needsBatch(
    /can only be ordered in ASCENDING mode|Rank end is not specified/,
    'In streaming, an OVER window runs in ascending order, unless it is a ROW_NUMBER() that an outer query limits, as in `WHERE row_num <= 3`.',
    'OVER',
  ),
  needsBatch(
    /can only be ordered by a single time column/,
    'In streaming, an OVER window needs ORDER BY with one column, best the time attribute.',
    'OVER',
  ),
  needsBatch(
    /All aggregates must be computed on the same window/,
    'In streaming, every OVER of one SELECT must be the same window: work out the others in a subquery.',
    'OVER',
  ),
  needsBatch(
    /FOLLOWING windows are not supported|FOLLOWING.*not supported/,
    'In streaming, an OVER window must end at CURRENT ROW.',
    'FOLLOWING',
    'OVER',
  ),
  says(
    /(?:UPDATE|DELETE) statement is not supported|Can't perform (?:update|delete) operation/i,
    'Flink does not change rows in place: edit them in the Data tab, or give the table a PRIMARY KEY and INSERT a row with the same key.',
    'UPDATE',
    'DELETE',
  ),
  says(
    /TRUNCATE TABLE statement is not supported/,
    'To empty a table here, DROP it and create it again.',
    'TRUNCATE',
  ),
  { when: /failed to preserve datatypes[^]*\*(?:ROW|PROC)TIME\*/, advise: usedInBothModes },
  needsBatch(/FETCH is missed/, 'In streaming, OFFSET needs a LIMIT as well.', 'OFFSET'),
  says(
    /MiniBatch Latency must be greater|table.exec.mini-batch.size/,
    'Mini-batch takes three settings: also SET `table.exec.mini-batch.allow-latency` and `table.exec.mini-batch.size`.',
  ),
];
