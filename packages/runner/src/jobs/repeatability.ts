import { dependsOnClockOrChance, type Operator } from '@streamfiddle/core/trace';
import type { JobDescription } from '@streamfiddle/flink-pool';
import { generatorRepeats } from '../tables/built-in';
import type { StatementTables } from '../tables/statement-tables';

/** Whether rows can reach an operator by two paths at once, and so in either order. */
function pathsRace(operators: Operator[], scans: number, scansTookTurns: boolean): boolean {
  if (operators.every(({ inputs }) => inputs.length < 2)) return false;
  const edges = operators.flatMap(({ inputs }) => inputs);
  const forks = new Set(edges).size < edges.length;
  const sources = operators.filter(({ inputs }) => inputs.length === 0);
  return forks || !scansTookTurns || sources.length > scans;
}

/** Whether another run of this plan would surely give each of its ends the same rows, in order. */
export function planRepeats(
  job: JobDescription,
  tables: StatementTables,
  scansTookTurns: boolean,
): boolean {
  if (tables.reachesKafka || !tables.generators.every(generatorRepeats)) return false;
  if (dependsOnClockOrChance(job)) return false;
  // The branches of a VALUES list meet only after their rows have been captured.
  const captured = new Set(job.captures.map(({ operator }) => operator));
  const operators = job.operators.filter(({ inputs }) => !inputs.some((id) => captured.has(id)));
  return tables.mode === 'batch'
    ? operators.every(({ inputs, takesInputsInTurn }) => inputs.length < 2 || takesInputsInTurn)
    : !pathsRace(operators, job.feeds.length, scansTookTurns);
}
