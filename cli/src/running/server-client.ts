import type { Flink, Link, LinkRequest } from '@streamfiddle/core/fiddles';
import type { RunInput } from '@streamfiddle/core/trace';
import type { Validation } from '@streamfiddle/core/validation';
import type { RunError, RunEvent, RunRequestInput } from '@streamfiddle/core/runs';
import type { Trial, VersionStanding } from '@streamfiddle/core/versions';
import type { ImportedTable, ImportOptions } from '@streamfiddle/table-data/imports';
import { importQuery } from '@streamfiddle/table-data/reading';
import type { LessonReview, LessonFile } from '@streamfiddle/teaching/lessons';
import { setTimeout as sleep } from 'node:timers/promises';
import { codeOf, messageOf, Problem } from '../terminal/problem';

export interface RunTicket {
  id: string;
  token: string;
}

export interface RunClient {
  importFile(bytes: Uint8Array, options: ImportOptions): Promise<ImportedTable>;
  check(fiddle: RunRequestInput): Promise<Validation>;
  startRun(request: RunRequestInput): Promise<RunTicket>;
  stopRun(ticket: RunTicket): Promise<void>;
  /** The run's log to its end, in batches, with no gap or repeat across lost connections. */
  events(id: string): AsyncGenerator<RunEvent[]>;
}

export interface ServerClient extends RunClient {
  reviewLesson(file: LessonFile): Promise<LessonReview>;
  versions(): Promise<VersionStanding[]>;
  startVersion(flink: Flink): Promise<VersionStanding>;
  tryElsewhere(request: RunRequestInput & { error: RunError }): Promise<Trial>;
  send(ticket: RunTicket, input: RunInput): Promise<void>;
  link(request: Omit<LinkRequest, 'keepSecrets'>): Promise<Link>;
}

const RECONNECT_MS = 500;
const RECONNECTS = 60;

class Unreachable extends Problem {}

export function createServerClient(url: string): ServerClient {
  async function call(path: string, init?: RequestInit): Promise<Response> {
    const response = await fetch(url + path, init).catch((error: unknown) => {
      const cause = error instanceof Error && error.cause ? error.cause : error;
      throw new Unreachable(`Cannot reach ${url}: ${messageOf(cause) || String(codeOf(cause))}`);
    });
    if (response.ok) return response;
    const refusal = (await response.json().catch(() => null)) as { error?: string } | null;
    const message = refusal?.error ?? `${url} answered ${response.status} ${response.statusText}`;
    throw response.status >= 500 ? new Unreachable(message) : new Problem(message);
  }

  async function post<Answer>(
    path: string,
    type: string,
    body: string | Uint8Array,
  ): Promise<Answer> {
    const response = await call(path, { method: 'POST', headers: { 'content-type': type }, body });
    return (await response.json().catch(() => {
      throw new Problem(`${url} does not answer as Streamfiddle does.`);
    })) as Answer;
  }

  async function* read(id: string, after: number): AsyncGenerator<RunEvent[]> {
    const { body } = await call(`/api/runs/${id}/events?after=${after}`);
    let unfinished = '';
    for await (const text of body?.pipeThrough(new TextDecoderStream()) ?? []) {
      const lines = (unfinished + text).split('\n');
      unfinished = lines.pop() ?? '';
      yield lines.filter((line) => line.trim()).map((line) => JSON.parse(line) as RunEvent);
    }
  }

  return {
    importFile: (bytes, options) =>
      post(`/api/imports?${importQuery(options)}`, 'application/octet-stream', bytes),
    check: (fiddle) => post('/api/checks', 'application/json', JSON.stringify(fiddle)),
    reviewLesson: (file) => post('/api/lessons/checks', 'application/json', JSON.stringify(file)),
    versions: async () =>
      ((await (await call('/api/versions')).json()) as { versions: VersionStanding[] }).versions,
    startVersion: (flink) => post(`/api/versions/${flink}/start`, 'application/json', ''),
    tryElsewhere: (request) =>
      post('/api/versions/trials', 'application/json', JSON.stringify(request)),
    startRun: (request) => post('/api/runs', 'application/json', JSON.stringify(request)),
    link: (request) => post('/api/links', 'application/json', JSON.stringify(request)),
    async send({ id, token }, input) {
      const headers = { authorization: `Bearer ${token}`, 'content-type': 'application/json' };
      await call(`/api/runs/${id}/input`, { method: 'POST', headers, body: JSON.stringify(input) });
    },
    async stopRun({ id, token }) {
      const headers = { authorization: `Bearer ${token}` };
      await call(`/api/runs/${id}/stop`, { method: 'POST', headers });
    },
    async *events(id) {
      let after = 0;
      for (let failures = 0; failures < RECONNECTS; failures++) {
        try {
          for await (const batch of read(id, after)) {
            failures = 0;
            after = batch.at(-1)?.seq ?? after;
            yield batch;
            if (batch.at(-1)?.type === 'ended') return;
          }
        } catch (error) {
          if (error instanceof Problem && !(error instanceof Unreachable)) throw error;
        }
        await sleep(RECONNECT_MS);
      }
      throw new Problem(`Lost the connection to ${url}.`);
    },
  };
}
