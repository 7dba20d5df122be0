import type { CreatedRoom } from '@streamfiddle/core/rooms';
import type { Answer, ApiClient, RunTicket } from '../api-client';

/** A request that would keep a server or a worker busy for many seconds, or fill its memory. */
export interface LargeRequest {
  name: string;
  /** Gives how it ended, in words. */
  send(api: ApiClient, url: string): Promise<string>;
  reason: RegExp;
}

const columns = (count: number, each: (n: number) => string): string =>
  Array.from({ length: count }, (_, n) => each(n)).join(', ');

function answerOf({ status, body }: Answer): string {
  return `${status} ${(body as { error?: string }).error ?? ''}`;
}

async function endOf(api: ApiClient, request: object): Promise<string> {
  const answer = await api.post<RunTicket>('/api/runs', { ...request, fresh: true });
  if (answer.status >= 300) return answerOf(answer);
  const { status, stopReason, error } = await api.awaitRun(answer.body.id);
  return `${status} ${stopReason ?? error?.message ?? ''}`;
}

/** Takes the whole answer and parses none of it, since this process also times everyone else. */
async function startOfAnswer(url: string, id: string): Promise<string> {
  const { body } = await fetch(`${url}/api/runs/${id}?wait=30`);
  let start = '';
  for await (const chunk of (body ?? []) as AsyncIterable<Uint8Array>) {
    if (start.length < 200) start += Buffer.from(chunk.subarray(0, 200)).toString();
  }
  return /"status":"(queued|running)"/.test(start) ? startOfAnswer(url, id) : start;
}

export const LARGE_REQUESTS: LargeRequest[] = [
  {
    name: '600,000 rows for a table of 1,000 columns',
    send: (api) =>
      endOf(api, {
        schema: `CREATE TABLE wide (${columns(1000, (n) => `c${n} INT`)})`,
        query: 'SELECT c0 FROM wide',
        data: { wide: `c0\n${'1\n'.repeat(600_000)}` },
      }),
    reason: /limited to 10,000,000 cells/,
  },
  {
    name: '5 MB of data in one column',
    send: (api) =>
      endOf(api, {
        schema: 'CREATE TABLE t (n INT)',
        query: 'SELECT COUNT(*) FROM t',
        data: { t: `n\n${'1\n'.repeat(2_500_000)}` },
      }),
    reason: /1,000,000 rows/,
  },
  {
    name: '800,000 names of tables',
    send: (api) =>
      api
        .post(
          '/api/runs',
          new TextEncoder().encode(
            `{"query":"","data":{${columns(800_000, (n) => `"${n.toString(36)}":""`)}}}`,
          ),
          { headers: { 'content-type': 'application/json' } },
        )
        .then(answerOf),
    reason: /^413/,
  },
  {
    name: '10 MB of SQL to a session',
    async send(api) {
      const { sessionId: id } = (await api.post<{ sessionId: string }>('/api/sessions', {})).body;
      return answerOf(await api.post(`/api/sessions/${id}/execute`, { sql: '1;'.repeat(5e6) }));
    },
    reason: /^413/,
  },
  {
    name: 'a table of 1 MB in a lesson',
    async send(api) {
      const markdown = `# Long\n\n## Page\n\n|a|b|\n|-|-|\n${'|1|2|\n'.repeat(160_000)}`;
      return answerOf(await api.post('/api/lessons', { markdown }));
    },
    reason: /^(201|413)/,
  },
  {
    name: 'masking a room of 5 MB',
    async send(api) {
      const { body: room } = await api.post<CreatedRoom>('/api/rooms', {
        query: "SET 'password' = 'hunter2';\n".repeat(3000),
        schema: 'CREATE TABLE t (s STRING)',
        data: { t: `s\n${'user=ana password=hunter2hunter2\n'.repeat(150_000)}` },
      });
      return answerOf(await api.delete(`/api/rooms/${room.id}/secrets`, { token: room.editToken }));
    },
    reason: /^204/,
  },
  {
    name: '100,000 rows of 600 NULLs',
    async send(api, url) {
      const { id } = await api.startRun({
        schema: `CREATE TABLE n (s STRING) WITH ('connector' = 'datagen', 'number-of-rows' = '100000',
          'rows-per-second' = '1000000', 'fields.s.null-rate' = '1')`,
        query: `SELECT ${columns(600, (n) => `s AS c${n}`)} FROM n`,
      });
      return startOfAnswer(url, id);
    },
    reason: /"status":"stopped","stopReason":"bytes"/,
  },
];
