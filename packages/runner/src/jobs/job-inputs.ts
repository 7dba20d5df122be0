import type { Fiddle } from '@streamfiddle/core/fiddles';
import type { JobDescription, TableUse } from '@streamfiddle/flink-pool';
import { operatorsLeadingTo, readJobGraph } from '@streamfiddle/insight/plan';
import { watermarkPace } from '../feeding/bursts';
import { JobInput } from '../feeding/job-input';
import type { ScriptSettings } from '../script/settings';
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
  settings: ScriptSettings,
  watermarks: Fiddle['watermarks'],
): JobInput[] {
  const graph = readJobGraph(job.operators);
  return [...tables.readings]
    .map(([name, reading]) => {
      const scans = job.feeds.filter(({ table }) => table === name);
      const indexes = job.lookups.filter(({ table }) => table === name).map(({ id }) => id);
      return new JobInput(reading, scans, indexes, {
        graph,
        sessionZone: settings.timeZone,
        pace: watermarkPace(reading.table.options, settings.setsWatermarkInterval, watermarks),
        writtenFromItself: tablesWrittenInto(name, job).includes(name),
      });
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
