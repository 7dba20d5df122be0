import type { Reading, Storer } from './storer';

export const CLICKS = {
  schema: `CREATE TABLE clicks (name STRING, id BIGINT, ts TIMESTAMP(3),
  WATERMARK FOR ts AS ts - INTERVAL '2' SECOND);`,
  query: 'SELECT name, MAX(id) AS id FROM clicks GROUP BY name; -- 雪 🙂',
  data: {
    clicks: `name,id,ts
雪,1,2024-01-01 10:00:01
,2,2024-01-01 10:00:02
雪,9007199254740993,2024-01-01 10:00:11
`,
  },
};

/** It has each of a fiddle's optional fields but `keepOpen`, and a secret for a link to mask. */
export const ORDERS = {
  schema: `CREATE TABLE orders (id INT, amount DECIMAL(6, 2), ts TIMESTAMP(3), WATERMARK FOR ts AS ts)
WITH ('connector' = 'kafka', 'topic' = 'orders', 'properties.bootstrap.servers' = 'broker:9092',
  'properties.ssl.key.password' = 'made-up-0451', 'scan.startup.mode' = 'earliest-offset',
  'format' = 'json');`,
  query: 'SELECT id, SUM(amount) AS total FROM orders GROUP BY id;',
  messages: {
    orders: ['1.50', '2.25']
      .map((amount, offset) => {
        const payload = `{"id":1,"amount":${amount},"ts":"2024-01-01 10:00:0${offset}"}`;
        const ts = 1_704_103_200_000 + offset * 1000;
        return JSON.stringify({ topic: 'orders', partition: 0, offset, ts, key: null, payload });
      })
      .join('\n'),
  },
  messageEnvelope: { orders: 'kcat' },
  watermarks: 'periodic',
  clock: 'event-time',
  flink: '1.20',
} as const;

/** Its INSERT is recorded too, and its state expires. */
const EXPIRING = {
  schema: 'CREATE TABLE sent (k STRING); CREATE TABLE kept (k STRING);',
  query: `SET 'table.exec.state.ttl' = '1 min';
INSERT INTO kept SELECT UPPER(k) FROM sent;
SELECT k, COUNT(*) AS n FROM kept GROUP BY k;`,
  data: { sent: 'k,_wait\na,0\na,1000\n' },
  keepOpen: true,
  clock: 'manual',
} as const;

function readingsOfRun(id: string): Reading[] {
  const run = `/api/runs/${id}`;
  return [
    ...['', '/operators', '/lineage?change=0'].map((rest) => ({ path: run + rest })),
    { path: `${run}/fate?step=0`, lasting: ['changes', 'standing', 'path', 'exact'] },
  ];
}

export async function storeFiddles({ api, post, delete: remove }: Storer): Promise<Reading[]> {
  const run = await api.runFiddle({ ...CLICKS, trace: true });
  const saved = await post<'shortCode'>('/api/fiddles', { ...CLICKS, runId: run.id });

  type Link = 'shortCode' | 'runId' | 'token';
  const ofOrders = await api.runFiddle({ ...ORDERS, trace: true });
  const masked = await post<Link>('/api/links', { ...ORDERS, runId: ofOrders.id });

  const open = await api.startRun({ ...EXPIRING, trace: true });
  const again = { table: 'sent', values: ['a'] };
  for (const input of [{ advanceMs: 120_000 }, again, { end: true }]) {
    await post(`/api/runs/${open.id}/input`, input, open.token);
  }
  await api.awaitRun(open.id);
  const unlisted = await post<Link>('/api/links', { ...EXPIRING, runId: open.id });

  const withdrawn = await post<Link>('/api/links', { query: "SELECT 'taken down'" });
  await remove(`/api/links/${withdrawn.shortCode}`, withdrawn.token);

  return [
    { path: `/api/fiddles/${saved.shortCode}` },
    { path: `/api/fiddles/${masked.shortCode}` },
    { path: `/api/fiddles/${unlisted.shortCode}` },
    { path: `/api/fiddles/${unlisted.shortCode}?run=${unlisted.runId}` },
    { path: `/api/fiddles/${withdrawn.shortCode}`, status: 410, lasting: ['code'] },
    ...[run.id, masked.runId, unlisted.runId].flatMap(readingsOfRun),
  ];
}
