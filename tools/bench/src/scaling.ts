import type { CreatedRoom } from '@streamfiddle/core/rooms';
import { apiClient, type Answer, type ApiClient, type RunTicket } from '@streamfiddle/testing';
import { randomUUID } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import { markdownTable, median, milliseconds, timed, times } from './figures';
import * as inputs from './scaling-inputs';
import { scaleParsers } from './scaling-parsers';

const ROUNDS = 3;
const PING_MS = 10;

/** Sets up what a request needs, and gives the request. */
type Route = (scale: number) => (() => Promise<unknown>) | Promise<() => Promise<unknown>>;

/** No cache and no stored result has seen it. */
const unique = (sql: string): string => `-- ${randomUUID()}\n${sql}`;

const fiddle = (scale: number, query = inputs.script(scale)): object => ({
  schema: inputs.SCHEMA,
  query: unique(query),
  data: { sales: inputs.sheet(scale) },
});

const messageFiddle = (scale: number): object => ({
  schema: inputs.SCHEMA,
  query: unique('TABLE sales'),
  messages: { sales: inputs.messages(scale) },
});

async function accepted<Body>(request: Promise<Answer<Body>>): Promise<Body> {
  const { status, body } = await request;
  if (status >= 300) throw new Error(`The server answered ${status}: ${JSON.stringify(body)}`);
  return body;
}

/** Every route whose body or answer grows with what a person gives it. */
function routesOf(api: ApiClient): Record<string, Route> {
  const post = <Body>(path: string, body: unknown, token?: string): Promise<Body> =>
    accepted(api.post<Body>(path, body, { token }));
  const posting = (path: string, body: unknown, token?: string) => () => post(path, body, token);
  const getting = (path: string, token?: string) => () => accepted(api.get(path, { token }));
  const lesson = (scale: number): object => ({
    markdown: `${inputs.lesson(scale)}\n${randomUUID()}`,
  });
  const exercise = (scale: number): object => ({
    ...fiddle(scale),
    title: 'Sales',
    prompt: 'Count them.',
    solution: unique('SELECT COUNT(*) FROM sales'),
  });
  const inRoom =
    (request: (path: string, token: string, scale: number) => ReturnType<Route>): Route =>
    async (scale) => {
      const { id, editToken } = await post<CreatedRoom>('/api/rooms', fiddle(scale));
      return request(`/api/rooms/${id}`, editToken, scale);
    };
  async function finish(starting: Promise<RunTicket>): Promise<string> {
    const { id, error } = await api.awaitRun((await starting).id);
    if (error) throw new Error(error.message);
    return id;
  }
  const allRows = (scale: number): Promise<string> =>
    finish(post('/api/runs', fiddle(scale, 'TABLE sales')));
  // A trace has at most 5,000 steps, so this one has 500 or that many.
  const ofTrace =
    (path: string): Route =>
    async (scale) => {
      const sums = fiddle(scale / 2, 'SELECT item, COUNT(*) FROM sales GROUP BY item');
      const id = await finish(post('/api/runs', { ...sums, trace: true }));
      return getting(`/api/runs/${id}/${path}`);
    };

  return {
    'A run: statements and rows': (scale) => () => finish(post('/api/runs', fiddle(scale))),
    'A run: messages': (scale) => () => finish(post('/api/runs', messageFiddle(scale))),
    'Reading a run': async (scale) => getting(`/api/runs/${await allRows(scale)}`),
    'Reading its log': async (scale) => getting(`/api/runs/${await allRows(scale)}/events`),
    'Its operators': ofTrace('operators?step=400'),
    'A lineage': ofTrace('lineage?change=0'),
    'A fate': ofTrace('fate?step=0'),
    'A check': (scale) => posting('/api/checks', fiddle(scale)),
    'An explanation'(scale) {
      const query = inputs.query(scale);
      const statement = { panel: 'query', from: 0, to: query.length };
      return posting('/api/explanations', { schema: inputs.SCHEMA, query, statement });
    },
    'A page of messages': (scale) =>
      posting('/api/messages', { ...messageFiddle(scale), table: 'sales' }),
    'An import': (scale) => posting('/api/imports', Buffer.from(inputs.sheet(scale))),
    'Saving a fiddle': (scale) => posting('/api/fiddles', fiddle(scale)),
    async 'Opening it'(scale) {
      const { shortCode } = await post<{ shortCode: string }>('/api/fiddles', fiddle(scale));
      return getting(`/api/fiddles/${shortCode}`);
    },
    'A link, with masking': (scale) => posting('/api/links', messageFiddle(scale)),
    async 'A link, with its run'(scale) {
      const shared = fiddle(scale, 'TABLE sales');
      return posting('/api/links', { ...shared, runId: await finish(post('/api/runs', shared)) });
    },
    async 'A session'(scale) {
      const { sessionId } = await post<{ sessionId: string }>('/api/sessions', {});
      const sql = `${inputs.SCHEMA}\n${inputs.query(scale)}`;
      return posting(`/api/sessions/${sessionId}/execute`, { sql, mode: 'batch' });
    },
    'A new room': (scale) => posting('/api/rooms', fiddle(scale)),
    'Reading it': inRoom((path, token) => getting(path, token)),
    'A version of it': inRoom((path, token, scale) =>
      posting(`${path}/versions`, fiddle(scale), token),
    ),
    'Masking it': inRoom((path, token) => () => accepted(api.delete(`${path}/secrets`, { token }))),
    'A rule': inRoom((path, token, scale) =>
      posting(`${path}/rules`, { name: 'Rule', sql: inputs.query(scale) }, token),
    ),
    'A lesson': (scale) => posting('/api/lessons', lesson(scale)),
    async 'Opening a lesson'(scale) {
      return getting(
        `/api/lessons/${(await post<{ id: string }>('/api/lessons', lesson(scale))).id}`,
      );
    },
    'An exercise': (scale) => posting('/api/exercises', exercise(scale)),
    async 'An attempt at it'(scale) {
      const { id } = await post<{ id: string }>('/api/exercises', exercise(scale));
      return posting(`/api/exercises/${id}/attempts`, {
        query: unique('SELECT COUNT(id) FROM sales'),
      });
    },
    async 'Pushing to a class'(scale) {
      const own = await post<{ id: string; token: string }>('/api/lessons', lesson(1));
      const { code, token } = await post<{ code: string; token: string }>('/api/workshops', {
        lesson: own.id,
        lessonToken: own.token,
      });
      return posting(`/api/workshops/${code}/fiddles`, fiddle(scale), token);
    },
  };
}

/** How long it took, and the longest that anyone else waited for the server meanwhile. */
async function measure(api: ApiClient, request: () => Promise<unknown>): Promise<[number, number]> {
  const over = new AbortController();
  const waits = [0];
  const pinging = (async () => {
    while (!over.signal.aborted) {
      waits.push(await timed(() => api.get('/api/site')));
      await sleep(PING_MS);
    }
  })();
  const ms = await timed(request).finally(() => over.abort());
  await pinging;
  return [ms, Math.max(...waits)];
}

/** Each parser and route at its usual size and at ten times that. Linear work takes ten times as long. */
export async function benchScaling(url: string): Promise<string> {
  const api = apiClient(url);
  const rows: string[][] = [];
  for (const [name, route] of Object.entries(routesOf(api))) {
    const [usual, large, waits]: [number[], number[], number[]] = [[], [], []];
    for (let round = 0; round < ROUNDS; round++) {
      usual.push((await measure(api, await route(1)))[0]);
      const [ms, wait] = await measure(api, await route(10));
      large.push(ms);
      waits.push(wait);
    }
    const ratio = times(median(large) / median(usual));
    rows.push([
      name,
      milliseconds(median(usual)),
      milliseconds(median(large)),
      ratio,
      milliseconds(median(waits)),
    ]);
  }
  const header = ['Usual', 'Ten times', 'Ratio'];
  return [
    markdownTable(['Parser', ...header], scaleParsers()),
    markdownTable(['Route', ...header, 'Others wait'], rows),
  ].join('\n\n');
}
