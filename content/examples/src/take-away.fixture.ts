import { fiddleSchema } from '@streamfiddle/core/fiddles';
import { ChangelogTable } from '@streamfiddle/core/runs';
import { splitScript } from '@streamfiddle/sql';
import { takeAwayScript } from '@streamfiddle/table-data/take-away';
import { apiClient, sortedRows, watchRun } from '@streamfiddle/testing';

const tableOf = (table) => sortedRows(table.rows().map(({ values }) => values));

/** The fiddle's script to take away, and the final tables of its own run. */
export async function takeAway(input) {
  const api = apiClient();
  const fiddle = fiddleSchema.parse(input);
  const validation = (await api.post('/api/checks', { ...fiddle, usage: true })).body;
  const messageRows = {};
  for (const table of Object.keys(fiddle.messages ?? {})) {
    const { readings } = (await api.post('/api/messages', { ...fiddle, table })).body;
    messageRows[table] = readings.flatMap(({ rows }) => rows);
  }
  const early = takeAwayScript({ fiddle, validation, messageRows, run: null });
  // Such a run may never end, and there is nothing to compare it with.
  if (fiddle.keepOpen || early.doubts.some((doubt) => /made-up|makes up/.test(doubt))) return early;
  const watcher = await watchRun((await api.post('/api/runs', fiddle)).body.id);
  const run = await watcher.ended();
  const script = takeAwayScript({ fiddle, validation, messageRows, run });
  return { ...script, error: run.error, tables: run.results.map(({ table }) => tableOf(table)) };
}

/** As Flink's SQL client runs a file: a statement at a time, with nothing set beforehand. */
export async function tablesOnStock(stock, sql) {
  const session = await stock.openSession();
  const tables = [];
  for (const { text } of splitScript(sql)) {
    if (/^(SET|RESET|CREATE|USE|DROP|ALTER)\b/i.test(text)) {
      await session.configure(text);
      continue;
    }
    const table = new ChangelogTable();
    for await (const page of session.execute(text, {}))
      for (const change of page) table.apply(change);
    tables.push(tableOf(table));
  }
  await session.close();
  return tables;
}
