import { choiceInWords, choiceOf, type Fiddle } from '@streamfiddle/core/fiddles';
import { ChangelogTable, type ResultState, type RunState } from '@streamfiddle/core/runs';
import type { Validation } from '@streamfiddle/core/validation';
import { codeTokens, isWord, matchesAt } from '@streamfiddle/sql';

/** Whether rows of the sink replaced others by its key, which a query's rows do not. */
export function replacesByKey({ key, changelog, table }: ResultState): boolean {
  const plain = new ChangelogTable();
  for (const change of changelog) plain.apply(change);
  // An upsert sink is not told of the old row, so this errs towards doubt only for appended rows.
  return (
    key.length > 0 && plain.size !== table.size && changelog.every(({ kind }) => kind === '+I')
  );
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
  const doubts = [
    error && `Flink refuses the fiddle: ${error.message}`,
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
