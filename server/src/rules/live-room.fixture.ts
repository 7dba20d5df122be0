import type { CreatedRoom } from '@streamfiddle/core/rooms';
import type { Rule, Stream } from '@streamfiddle/core/rules';
import { examples } from '@streamfiddle/examples';
import { apiClient, until, watchRun, type Answer, type RunWatcher } from '@streamfiddle/testing';
import { expect, onTestFinished } from 'vitest';

export const ALL_IDS = 'SELECT transactionId FROM source_table';

export function preset(name: string): string {
  return examples.flatMap(({ live }) => live?.presets ?? []).find((each) => each.name === name)!
    .sql;
}

export interface LiveRoom {
  id: string;
  path: string;
  hostToken: string;
  editToken: string;
  viewToken: string;
  call(method: 'post' | 'put', path: string, body?: unknown): Promise<Answer>;
  stream(): Promise<Stream>;
  rules(): Promise<Rule[]>;
  add(sql: string, from?: string): Promise<Rule>;
  remove(rule: Rule): Promise<Answer>;
  watch(rule: Rule): Promise<RunWatcher>;
  /** Lets at least this many more events flow, pauses, and answers the last one's number. */
  flow(events: number): Promise<number>;
}

/** A room whose rules are deleted when the test ends. A fork needs the original's token. */
export async function openLiveRoom(
  source: object,
  url?: string,
  token?: string,
): Promise<LiveRoom> {
  const api = apiClient(url);
  const { id, hostToken, editToken, viewToken } = (
    await api.post<CreatedRoom>('/api/rooms', source, { token })
  ).body;
  const path = `/api/rooms/${id}`;
  const room: LiveRoom = {
    id,
    path,
    hostToken,
    editToken,
    viewToken,
    call: (method, rest, body) => api[method](path + rest, body, { token: editToken }),
    stream: async () => (await api.get<Stream>(`${path}/stream`, { token: viewToken })).body,
    rules: async () => (await api.get<Rule[]>(`${path}/rules`, { token: editToken })).body,
    remove: (rule) => api.delete(`${path}/rules/${rule.id}`, { token: editToken }),
    async add(sql, from = 'start') {
      const { status, body } = await room.call('post', '/rules', { name: 'A rule', sql, from });
      expect(status, JSON.stringify(body)).toBe(201);
      return body as Rule;
    },
    async watch({ runId }) {
      const watcher = await watchRun(runId, url === undefined ? {} : { url });
      onTestFinished(() => watcher.close());
      return watcher;
    },
    async flow(events) {
      const { emitted } = (
        await room.call('put', '/stream', { running: true, eventsPerSecond: 1000 })
      ).body as Stream;
      await until(async () => (await room.stream()).emitted >= emitted + events);
      return ((await room.call('put', '/stream', { running: false })).body as Stream).emitted;
    },
  };
  onTestFinished(async () => {
    for (const rule of await room.rules()) await room.remove(rule);
  });
  return room;
}

/** One column of a rule's changelog, as numbers. */
export function column({ state }: RunWatcher, position = 0): number[] {
  return state.results[0]?.changelog.map(({ values }) => Number(values[position])) ?? [];
}

export function range(first: number, last: number, step = 1): number[] {
  return Array.from(
    { length: Math.floor((last - first) / step) + 1 },
    (_, index) => first + index * step,
  );
}
