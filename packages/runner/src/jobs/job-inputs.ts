import type { JobDescription, TableUse } from '@streamfiddle/flink-pool';
import { operatorsLeadingTo } from '@streamfiddle/insight/plan';
import { JobInput } from '../feeding/job-input';
import type { StatementTables } from '../tables/statement-tables';

/** The tables that a job scans for what it writes to this one. */
export function tablesWrittenInto(
  table: string,
  { captures, operators }: JobDescription,
): string[] {
  const ends = captures
    .filter(({ target }) => target?.table === table)
    .map(({ operator }) => operator);
  if (ends.length === 0) return [];
  return operatorsLeadingTo(operators, ends).flatMap((it) =>
    it.kind === 'source' ? (it.table ?? []) : [],
  );
}

/** The tables whose rows the worker gives the job. */
export function inputsOf(
  job: JobDescription,
  tables: StatementTables,
  timeZone: string,
): JobInput[] {
  return [...tables.readings]
    .map(([name, reading]) => {
      const scans = job.feeds.filter(({ table }) => table === name);
      const indexes = job.lookups.filter(({ table }) => table === name).map(({ id }) => id);
      const loops = tablesWrittenInto(name, job).includes(name);
      return new JobInput(reading, scans, indexes, timeZone, loops);
    })
    .filter((input) => input.feeds.length + input.lookups.length > 0);
}

/** A generator that is only looked up does not keep the job alive. */
export function scannedGenerators(
  { operators }: JobDescription,
  tables: StatementTables,
): TableUse[] {
  return tables.generators.filter(({ table }) =>
    operators.some((it) => it.kind === 'source' && it.table === table.name),
  );
}
