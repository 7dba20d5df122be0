import { tableName } from '@streamfiddle/core/sql';
import type { Operator } from '@streamfiddle/core/trace';
import type { JobDescription } from '@streamfiddle/flink-pool';

const SCANNED_TABLE = /TableSourceScan\(table=\[\[[^,]+, ([^,]+), ([^,\]]+)/;

/** A job's operators, each source and sink with its table. */
export function operatorsOf({ operators, feeds, captures }: JobDescription): Operator[] {
  return operators.map((operator) => {
    const scanned = SCANNED_TABLE.exec(operator.description)?.slice(1);
    const table =
      feeds.find((feed) => feed.operator === operator.id)?.table ??
      captures.find((capture) => capture.operator === operator.id)?.target?.table ??
      (scanned && operator.inputs.length === 0 ? tableName(scanned) : null);
    return { ...operator, table };
  });
}

/** Whether rows can reach an operator by two paths at once, and so in either order. */
export function pathsRace({ operators, feeds }: JobDescription, scansTakeTurns: boolean): boolean {
  if (operators.every(({ inputs }) => inputs.length < 2)) return false;
  const edges = operators.flatMap(({ inputs }) => inputs);
  const forks = new Set(edges).size < edges.length;
  const sources = operators.filter(({ inputs }) => inputs.length === 0);
  return forks || !scansTakeTurns || sources.length > feeds.length;
}
