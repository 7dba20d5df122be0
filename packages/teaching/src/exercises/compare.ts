import { ChangelogTable } from '@streamfiddle/core/runs';
import type { Change } from '@streamfiddle/core/tables';
import { counted } from '@streamfiddle/table-data/cells';
import type { Answer, AnswerResult } from './answer';
import { cellMeaning } from './cell-meaning';
import { hasShuffledColumns, pointToColumn } from './column-advice';
import type { Exercise } from './exercise';
import type { ComparedRow, Failure, Verdict } from './verdict';

type Rules = Pick<Exercise, 'compare' | 'ordered'>;
type Identity = (change: Change) => string;

function passingVerdict(): Verdict {
  return {
    passed: true,
    missing: [],
    unexpected: [],
    failedHidden: false,
    failure: null,
    message: 'These are the right rows.',
    expectedColumns: [],
    actualColumns: [],
  };
}

export function failingVerdict(failure: Failure, message: string): Verdict {
  return {
    ...passingVerdict(),
    passed: false,
    failedHidden: failure === 'hidden',
    failure,
    message,
  };
}

/** The rows of `from` that `taken` lacks, where each row cancels exactly one equal row. */
function subtract(from: Change[], taken: Change[], identity: Identity): Change[] {
  const counts = new Map<string, number>();
  for (const id of taken.map(identity)) counts.set(id, (counts.get(id) ?? 0) + 1);
  return from.filter((change) => {
    const id = identity(change);
    const left = counts.get(id) ?? 0;
    counts.set(id, left - 1);
    return left <= 0;
  });
}

/** The rows to compare, in groups within which order does not matter. */
function groupRows(result: AnswerResult, { compare, ordered }: Rules): Change[][] {
  let groups = result.steps;
  if (compare === 'table') {
    const table = new ChangelogTable(result.key);
    for (const change of groups.flat()) table.apply(change);
    groups = [table.rows().map(({ values }) => ({ kind: '+I', values }))];
  }
  return ordered ? groups.flat().map((change) => [change]) : groups;
}

function inOrder(groups: Change[][], actual: Change[], identity: Identity): boolean {
  let start = 0;
  return groups.every((group) => {
    start += group.length;
    return subtract(group, actual.slice(start - group.length, start), identity).length === 0;
  });
}

function compareResults(expected: AnswerResult, actual: AnswerResult, rules: Rules): Verdict {
  const groups = groupRows(expected, rules);
  const wanted = groups.flat();
  const given = groupRows(actual, rules).flat();
  const expectedColumns = expected.columns.map(({ name }) => name);
  const actualColumns = actual.columns.map(({ name }) => name);
  const show = (change: Change): ComparedRow =>
    rules.compare === 'table' ? change.values : change;
  const fail = (failure: Failure, text: string, missing: Change[], extra: Change[]): Verdict => ({
    ...failingVerdict(failure, expected.sink === null ? text : `In ${expected.sink}: ${text}`),
    missing: missing.map(show),
    unexpected: extra.map(show),
    expectedColumns,
    actualColumns,
  });

  if (expectedColumns.length !== actualColumns.length) {
    const text = `The result needs ${counted(expectedColumns.length, 'column')}, and yours has ${actualColumns.length}.`;
    return fail('columns', text, wanted, given);
  }

  const meanings = expected.columns.map((column, index) =>
    cellMeaning(column, actual.columns[index] ?? column),
  );
  const identity: Identity = ({ kind, values }) =>
    JSON.stringify([kind, meanings.map((meaning, index) => meaning(values[index] ?? null))]);
  const missing = subtract(wanted, given, identity);
  const unexpected = subtract(given, wanted, identity);

  if (missing.length === 0 && unexpected.length === 0) {
    if (inOrder(groups, given, identity)) return passingVerdict();
    return fail('order', 'These are the right rows, in the wrong order.', [], []);
  }
  const sides = [
    { columns: expected.columns, rows: wanted },
    { columns: actual.columns, rows: given },
  ] as const;
  if (hasShuffledColumns(...sides)) {
    const text = `The columns must come in this order: ${expectedColumns.join(', ')}.`;
    return fail('columns', text, missing, unexpected);
  }
  const noun = rules.compare === 'table' ? 'row' : 'change';
  const parts = [
    missing.length > 0 && `${counted(missing.length, noun)} missing`,
    unexpected.length > 0 && `${counted(unexpected.length, noun)} that should not be there`,
  ];
  const sentences = [`${parts.filter(Boolean).join(', and ')}.`, pointToColumn(...sides)];
  return fail('rows', sentences.filter(Boolean).join(' '), missing, unexpected);
}

/**
 * Compares by meaning: columns by position, numbers by value, rows as a multiset. It compares the
 * last result; where the solution ends by writing, every table that the solution writes.
 */
export function compareAnswers(expected: Answer, actual: Answer, rules: Rules): Verdict {
  const last = expected.results.at(-1);
  if (last?.sink === null) {
    const given = actual.results.at(-1);
    if (given) return compareResults(last, given, rules);
    return failingVerdict('no-result', 'There is no result to check yet: end with a query.');
  }
  for (const wanted of expected.results) {
    const { sink } = wanted;
    if (sink === null) continue;
    const given = actual.results.find((result) => result.sink === sink);
    if (!given) return failingVerdict('no-result', `Nothing is written to ${sink}.`);
    const verdict = compareResults(wanted, given, rules);
    if (!verdict.passed) return verdict;
  }
  return passingVerdict();
}
