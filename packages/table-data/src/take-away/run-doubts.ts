import { choiceInWords, choiceOf, type Fiddle } from '@streamfiddle/core/fiddles';
import type { RunState } from '@streamfiddle/core/runs';
import type { Validation } from '@streamfiddle/core/validation';
import { codeTokens, isWord, matchesAt } from '@streamfiddle/sql';

/** A keyed sink keeps one row for each key, which a query does only where that is its own key too. */
export function mayReplaceByKey(sink: string, run: RunState | null): boolean {
  const result = run?.results.findLast((each) => each.sink === sink);
  if (!run || !result) return true;
  const jobs = run.jobs.filter(({ results }) => results.includes(run.results.indexOf(result)));
  const operators = jobs.flatMap((job) => job.operators);
  const writers = operators.filter(({ kind, table }) => kind === 'sink' && table === sink);
  if (writers.length > 1 || operators.some(({ kind }) => kind === 'sink-materializer')) return true;
  const { changelog, table } = result;
  return changelog.every(({ kind }) => kind === '+I') && table.size < changelog.length;
}

/** How the fiddle's settings, and what happened in its run, are beyond a script. */
export function runDoubts(
  fiddle: Fiddle,
  { tables, error }: Validation,
  run: RunState | null,
): string[] {
  const isTimed = fiddle.mode === 'streaming' && tables.some(({ watermark }) => watermark);
  const operators = run?.jobs.flatMap((job) => job.operators) ?? [];
  const sql = `${fiddle.schema}\n;\n${fiddle.query}`;
  const tokens = codeTokens(sql);
  const failure = error ?? run?.error;
  const doubts = [
    failure &&
      `The fiddle fails, and the script may not, since it writes to no table: ${failure.message}`,
    fiddle.keepOpen &&
      isTimed &&
      'The fiddle keeps its input open. Here it ends, which releases every row that waits for a watermark.',
    choiceOf(fiddle, 'watermarks') === 'periodic' &&
      isTimed &&
      'Periodic watermarks follow the wall clock here, so other rows may be late.',
    choiceOf(fiddle, 'clock') !== 'real' &&
      `The fiddle runs with ${choiceInWords(fiddle, 'clock')}, and Flink has only the real one.`,
    run?.trace?.steps.some(({ sent }) => sent) &&
      'What was sent into the run is not here. Keep it as table data first.',
    operators.some(({ readsClock }) => readsClock) && 'The result depends on the wall clock.',
    operators.some(({ readsChance }) => readsChance) && 'The result depends on chance.',
    tokens.some(
      (token, at) =>
        isWord(token, 'FUNCTION') && isWord(tokens[at - 1], 'CREATE', 'TEMPORARY', 'SYSTEM'),
    ) && 'Its own functions need their jar: give it to the client with --jar.',
    tokens.some((_, at) => matchesAt(tokens, at, 'CREATE', 'CATALOG')) &&
      "Its catalog is the real one here, and needs that catalog's jar and service.",
    /\/\*\+\s*OPTIONS\b/i.test(sql) &&
      'The tables are views here, and Flink takes no OPTIONS hint on a view. Remove the hints.',
    /\$rowtime/.test(sql) && "Apache Flink does not have Confluent Cloud's $rowtime column.",
  ];
  return doubts.filter((doubt) => typeof doubt === 'string');
}
