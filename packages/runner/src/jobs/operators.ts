import type { Operator } from '@streamfiddle/core/trace';
import type { JobDescription } from '@streamfiddle/flink-pool';
import { operatorsLeadingTo } from '@streamfiddle/insight/plan';
import { tableName } from '@streamfiddle/sql';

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

/** The tables that a job scans for what it writes to this one. */
export function tablesWrittenInto(table: string, job: JobDescription): string[] {
  const ends = job.captures.filter(({ target }) => target?.table === table);
  if (ends.length === 0) return [];
  return operatorsLeadingTo(
    operatorsOf(job),
    ends.map(({ operator }) => operator),
  ).flatMap((operator) => (operator.inputs.length > 0 ? [] : (operator.table ?? [])));
}

/** Whether rows can reach an operator by two paths at once, and so in either order. */
export function pathsRace({ operators, feeds }: JobDescription, scansTakeTurns: boolean): boolean {
  if (operators.every(({ inputs }) => inputs.length < 2)) return false;
  const edges = operators.flatMap(({ inputs }) => inputs);
  const forks = new Set(edges).size < edges.length;
  const sources = operators.filter(({ inputs }) => inputs.length === 0);
  return forks || !scansTakeTurns || sources.length > feeds.length;
}

/** A batch join reads its sides in a fixed order, or sorts them, so only a union lets rows race. */
export function batchPathsRace({ operators }: JobDescription): boolean {
  return operators.some(({ name, description, inputs }) => {
    if (inputs.length < 2) return false;
    if (/^(Hash|NestedLoop|SortMerge)Join\[/.test(name)) return inputs.length > 2;
    const readOrder = /^\[\d+\]:MultipleInput\(readOrder=\[([\d,]+)\]/.exec(description)?.[1];
    return readOrder?.split(',').length !== inputs.length || description.includes('Union(');
  });
}
