import type { MessageReadings, MessagesRequest } from '@streamfiddle/core/messages';
import type { RunError } from '@streamfiddle/core/runs';
import type { Table } from '@streamfiddle/core/tables';
import { createLineReader, messageTexts } from '@streamfiddle/table-data/messages';
import { RunFailure } from '../endings';
import { rehearse, type Rehearsal } from '../rehearsal';
import type { RunServices } from '../services';
import { MessageReader, type Reading } from './message-reader';
import { findRemedies, fixFor } from './remedies';
import { showsKeys, stamped } from './run-messages';

/** Takes the script as far as it has no error. Queries are left out, since they declare nothing. */
async function declare(rehearsal: Rehearsal, name: string): Promise<Table> {
  const { script } = rehearsal;
  let error: RunError | undefined;
  for (const statement of script.statements) {
    if (statement.kind === 'query' || statement.kind === 'write') continue;
    const failure = await rehearsal.take(statement);
    if (!failure) continue;
    ({ error } = await script.explain(statement, failure, 'planning', await script.tables()));
    break;
  }
  const table = (await script.tables()).find((it) => it.name === name && it.kind === 'table');
  if (table) return table;
  throw new RunFailure(error ?? { code: 'DATA_ERROR', message: `No table is named ${name}.` });
}

/** With the metadata that a run would supply where the line gives none. */
function shownRows(reading: Reading, table: Table, place: number): Reading['rows'] {
  const fed = stamped(reading, table, place);
  return reading.rows.map(({ kind, values }, row) => ({
    kind,
    values: values.map((cell, at) => cell ?? fed[row]?.values[at] ?? null),
  }));
}

/** Each message of a stretch beside what it becomes. Nothing runs. */
export async function previewMessages(
  request: MessagesRequest,
  services: RunServices,
): Promise<MessageReadings> {
  const { table: name, from, limit, messages = {}, messageEnvelope = {} } = request;
  const envelope = Object.hasOwn(messageEnvelope, name) ? messageEnvelope[name] : undefined;
  const texts = messageTexts(Object.hasOwn(messages, name) ? (messages[name] ?? '') : '', envelope);
  const skipped = texts.findLastIndex(({ line }) => line < from) + 1;
  const lines = texts.slice(skipped, skipped + limit).map(createLineReader(texts, envelope));
  const total = texts.length;
  try {
    return await rehearse(request, services, async (rehearsal) => {
      const table = await declare(rehearsal, name);
      const { session, script } = rehearsal;
      const context = { session, timeZone: script.settings.timeZone };
      const reader = new MessageReader(table, lines.length === 0 || showsKeys(lines), context);
      const found = await rehearsal.inTurn(() => reader.read(lines));
      const remedies = await rehearsal.inTurn(() => findRemedies(reader, found));
      const fixes = new Map(
        [...new Set(remedies.values())].map((it) => [it, fixFor(it, name, request)]),
      );
      const readings = found.map((reading, at) => {
        const { line, message, outcome, nulls } = reading;
        const remedy = remedies.get(reading);
        const why = reading.why !== null && remedy ? `${reading.why} ${remedy.hint}` : reading.why;
        const rows = shownRows(reading, table, skipped + at);
        return { line, message, outcome, rows, nulls, why, fix: remedy && fixes.get(remedy) };
      });
      const { layout, notices } = reader;
      return { error: null, columns: layout.columns, readings, total, notices };
    });
  } catch (thrown) {
    if (!(thrown instanceof RunFailure)) throw thrown;
    return { error: thrown.error, columns: [], readings: [], total, notices: [] };
  }
}
