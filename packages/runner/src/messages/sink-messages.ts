import type { SinkMessages, SinkRows } from '@streamfiddle/core/messages';
import { FlinkError } from '@streamfiddle/flink-pool';
import { typeOf } from '@streamfiddle/table-data/cells';
import { hasFormat, messageLayout } from '@streamfiddle/table-data/messages';
import { withSession } from '../rehearsal';
import type { RunServices } from '../services';
import { projection } from '../tables/table-log';
import { forEngine, formatNotices } from './table-format';
import { causeOf } from './wording';

function none(problem: string): SinkMessages {
  return { messages: [], notices: [], problem };
}

/** What Flink's serializers make of rows that a run wrote to a table. */
export async function writeSinkMessages(
  { table, columns, rows }: SinkRows,
  services: RunServices,
): Promise<SinkMessages> {
  if (!hasFormat(table)) return none(`${table.name} has no format, so it writes no messages.`);
  // A VIRTUAL column is not written.
  const written = table.columns.filter(({ name }) => columns.includes(name));
  const layout = messageLayout({ ...table, columns: written });
  if ('problem' in layout) return none(`${table.name} writes no messages: ${layout.problem}.`);
  const project = projection(
    columns,
    layout.columns.map(({ name }) => name),
  );
  const request = {
    layout: forEngine(layout, 'UTC'),
    rows: rows.map(({ kind, values }) => ({ kind, values: project(values) })),
  };
  const notices = formatNotices(table.name, layout);
  const stamp = written.find((_, at) => request.layout.columns[at]?.metadata === 'timestamp');
  if (stamp && typeOf(stamp).kind === 'TIMESTAMP') {
    notices.push(`${stamp.name} is taken as UTC here. A job takes it in its session's time zone.`);
  }
  try {
    const { messages, failure } = await withSession(services, (session, deadline) =>
      services.admit(() => session.writeMessages(request), deadline),
    );
    const topic = table.options?.topic ?? null;
    return {
      messages: messages.map((message) => ({ ...message, topic: message.topic ?? topic })),
      notices,
      problem: failure && causeOf(failure),
    };
  } catch (error) {
    if (error instanceof FlinkError) return none(causeOf(error.failure));
    throw error;
  }
}
