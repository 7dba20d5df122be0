import type * as runs from '@streamfiddle/core/runs';
import type { Cell, Change, Column } from '@streamfiddle/core/tables';
import type { Step, Waiting } from '@streamfiddle/core/trace';
import { sharedStack } from './shared-stack';
import { onTestedFlink } from './tested-flink';

export interface Answer<Body = unknown> {
  status: number;
  /** Parsed where it is JSON, else text. */
  body: Body;
  headers: Headers;
}

export interface CallOptions {
  token?: string;
  headers?: Record<string, string>;
}

export interface Health {
  flinkVersion: string;
  workers: number;
  runningJobs: number;
}

export interface RunTicket {
  id: string;
  token: string;
}

/** A run as GET /api/runs/{id} gives it. */
export interface Run {
  id: string;
  status: runs.RunStatus;
  stopReason: runs.StopReason | null;
  cached: boolean;
  elapsedMs: number;
  results: { sink: string | null; columns: Column[]; changelog: Change[]; table: Cell[][] }[];
  notices: runs.Notice[];
  error: runs.RunError | null;
  steps?: Step[];
  waiting?: Waiting[];
}

/** The four verbs return a refusal; the other methods throw it. */
export interface ApiClient {
  get<Body>(path: string, options?: CallOptions): Promise<Answer<Body>>;
  delete<Body>(path: string, options?: CallOptions): Promise<Answer<Body>>;
  post<Body>(path: string, body?: unknown, options?: CallOptions): Promise<Answer<Body>>;
  put<Body>(path: string, body?: unknown, options?: CallOptions): Promise<Answer<Body>>;
  /** Skips stored results, unless the request says `fresh: false`. */
  startRun(request: runs.RunRequestInput): Promise<RunTicket>;
  awaitRun(id: string): Promise<Run>;
  runFiddle(request: runs.RunRequestInput): Promise<Run>;
  stopRun(ticket: RunTicket): Promise<void>;
  sendInput(ticket: RunTicket, input: object): Promise<Step>;
  /** The whole log, once the run has ended. */
  events(id: string): Promise<runs.RunEvent[]>;
}

const TAKES_FIDDLE = /^\/api\/(runs|checks|explanations|messages)$/;

function bodyFor(path: string, body: unknown): unknown {
  const isFiddle = TAKES_FIDDLE.test(path) && typeof body === 'object' && body && 'query' in body;
  return isFiddle ? onTestedFlink(body) : body;
}

export function apiClient(url?: string): ApiClient {
  async function call<Body>(
    method: string,
    path: string,
    body: unknown,
    { token, headers }: CallOptions = {},
  ): Promise<Answer<Body>> {
    const raw = body instanceof Uint8Array;
    const type = raw ? 'application/octet-stream' : 'application/json';
    const response = await fetch((url ?? sharedStack().url) + path, {
      method,
      headers: {
        ...(body !== undefined && { 'content-type': type }),
        ...(token !== undefined && { authorization: `Bearer ${token}` }),
        ...headers,
      },
      body: raw ? new Uint8Array(body) : JSON.stringify(bodyFor(path, body)),
    });
    const text = await response.text();
    const isJson = response.headers.get('content-type')?.startsWith('application/json') && text;
    return {
      status: response.status,
      body: (isJson ? JSON.parse(text) : text) as Body,
      headers: response.headers,
    };
  }

  async function accepted<Body>(answer: Promise<Answer<Body>>): Promise<Body> {
    const { status, body } = await answer;
    if (status >= 300) throw new Error(`The server answered ${status}: ${JSON.stringify(body)}`);
    return body;
  }

  const api: ApiClient = {
    get: (path, options) => call('GET', path, undefined, options),
    delete: (path, options) => call('DELETE', path, undefined, options),
    post: (path, body, options) => call('POST', path, body, options),
    put: (path, body, options) => call('PUT', path, body, options),
    startRun: (request) => accepted(api.post('/api/runs', { fresh: true, ...request })),
    async awaitRun(id) {
      for (;;) {
        const run = await accepted(api.get<Run>(`/api/runs/${id}?wait=30`));
        if (run.status !== 'queued' && run.status !== 'running') return run;
      }
    },
    runFiddle: async (request) => api.awaitRun((await api.startRun(request)).id),
    stopRun: ({ id, token }) => accepted(api.post(`/api/runs/${id}/stop`, undefined, { token })),
    sendInput: ({ id, token }, input) =>
      accepted(api.post(`/api/runs/${id}/input`, input, { token })),
    async events(id) {
      const lines = (await accepted(api.get<string>(`/api/runs/${id}/events`))).split('\n');
      return lines.filter((line) => line.trim()).map((line) => JSON.parse(line) as runs.RunEvent);
    },
  };
  return api;
}

export function startRun(request: runs.RunRequestInput): Promise<RunTicket> {
  return apiClient().startRun(request);
}

export function runFiddle(request: runs.RunRequestInput): Promise<Run> {
  return apiClient().runFiddle(request);
}

/** For comparing tables whose order does not matter. */
export function sortedRows<Row>(rows: readonly Row[]): Row[] {
  const keyed = rows.map((row) => ({ row, key: JSON.stringify(row) }));
  return keyed.sort((a, b) => (a.key < b.key ? -1 : Number(a.key > b.key))).map(({ row }) => row);
}
