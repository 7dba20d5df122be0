import { runRequestSchema } from '@streamfiddle/core/runs';
import { quoteIdentifier } from '@streamfiddle/sql';
import { sampledColumns, tablePath, type StreamSource } from '@streamfiddle/table-data/streams';
import type { Runs } from '../runs/runs';

const SAMPLE_ROWS = 1000;
/** Each rule reads the sample from Redis when it starts. */
const SAMPLE_CHARACTERS = 1_000_000;
const SAMPLE_SECONDS = 20;

/**
 * Faker runs only in Flink, and never repeats itself. So a stream asks it once for a sample, and
 * draws every event from that. Without one, values go by the columns' names and types.
 */
export async function withSamples(
  source: StreamSource,
  runs: Runs,
  owner: string,
): Promise<StreamSource> {
  const columns = sampledColumns(source).map(({ name }) => name);
  if (columns.length === 0) return source;
  // One row more than the limit ends the run, even if the schema has an endless INSERT.
  const pace = `'rows-per-second' = '10000', 'number-of-rows' = '${SAMPLE_ROWS + 1}'`;
  const request = runRequestSchema.parse({
    schema: source.schema,
    flink: source.flink,
    query: `SELECT ${columns.map(quoteIdentifier).join(', ')}
      FROM ${tablePath(source.table)} /*+ OPTIONS(${pace}) */`,
    limits: { rows: SAMPLE_ROWS, seconds: SAMPLE_SECONDS },
  });
  const { id } = await runs.submit(request, { owner, private: true });
  const run = await runs.wait(id, AbortSignal.timeout(SAMPLE_SECONDS * 1000));
  if (!run.ended) await runs.stop(id);
  const given = run.results.find(({ statement }) => statement.panel === 'query')?.changelog ?? [];
  let characters = 0;
  const rows = given.filter(
    ({ values }) => (characters += values.join().length) <= SAMPLE_CHARACTERS,
  );
  const samples = columns.map((column, index) => ({
    column,
    values: rows.map(({ values }) => values[index] ?? null),
  }));
  return { ...source, samples };
}
