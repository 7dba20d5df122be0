import type { ResultState, RunState } from '@streamfiddle/core/runs';

/** The last query's rows. An earlier one's are `result 1`, `result 2` and so on. */
export const RESULT = 'result';

export function isResultName(name: string): boolean {
  return /^result( [1-9]\d*)?$/.test(name);
}

/** The name under which a test expects each result of a run. */
export function resultNames({
  results,
  tables,
}: Pick<RunState, 'results' | 'tables'>): Map<string, ResultState> {
  const queries = results.filter(({ sink }) => sink === null);
  const isTaken = tables.some(({ name }) => name === RESULT);
  return new Map(
    results.map((result) => {
      const isLast = result === queries.at(-1) && !isTaken;
      return [
        result.sink ?? (isLast ? RESULT : `${RESULT} ${queries.indexOf(result) + 1}`),
        result,
      ];
    }),
  );
}

export function resultNamed(
  run: Pick<RunState, 'results' | 'tables'>,
  name: string,
): ResultState | undefined {
  const number = isResultName(name) ? Number(name.slice(RESULT.length)) : 0;
  return resultNames(run).get(name) ?? run.results.filter(({ sink }) => sink === null)[number - 1];
}
