import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, writeFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { createInterface } from 'node:readline';
import { setTimeout as sleep } from 'node:timers/promises';
import { freePort } from '@streamfiddle/cli';
import type { Cell, Change } from '@streamfiddle/core/tables';
import { javaCommand } from '@streamfiddle/flink-pool';
import { scratchFolder } from './scratch';
import { provideFlink } from './tested-flink';

const STOCK_PACKAGE = 'dev.streamfiddle.engine.stock';
/** The gateway has no long poll. This is far more eager than Flink's own client. */
const POLL_MS = 2;
const KINDS = { INSERT: '+I', UPDATE_BEFORE: '-U', UPDATE_AFTER: '+U', DELETE: '-D' } as const;

interface Page {
  results?: { data: { kind: keyof typeof KINDS; fields: Cell[] }[] };
  nextResultUri?: string;
}

export interface StockSession {
  /** For a statement that gives no rows. */
  configure(statement: string): Promise<void>;
  /** Each page of rows as it arrives, until the result ends. */
  execute(statement: string, settings: Record<string, string>): AsyncIterable<Change[]>;
  close(): Promise<void>;
}

export interface StockGateway {
  openSession(): Promise<StockSession>;
  /** What the next job to end wrote to a table with `'connector' = 'table-data'`. */
  nextWritten(): Promise<Change[]>;
  close(): Promise<void>;
}

function registerTableData(folder: string): void {
  const services = join(folder, 'META-INF', 'services');
  mkdirSync(services, { recursive: true });
  const factory = `${STOCK_PACKAGE}.TableDataFactory`;
  writeFileSync(join(services, 'org.apache.flink.table.factories.Factory'), factory);
}

async function openSession(origin: string): Promise<StockSession> {
  async function call<Body>(method: string, path: string, body?: object): Promise<Body> {
    const response = await fetch(origin + path, { method, body: JSON.stringify(body) });
    if (!response.ok) throw new Error(`The stock gateway failed: ${await response.text()}`);
    return (await response.json()) as Body;
  }

  const { sessionHandle } = await call<{ sessionHandle: string }>('POST', '/v2/sessions', {});
  const session = `/v2/sessions/${sessionHandle}`;
  return {
    configure: (statement) => call('POST', `${session}/configure-session`, { statement }),
    async *execute(statement, executionConfig) {
      const { operationHandle } = await call<{ operationHandle: string }>(
        'POST',
        `${session}/statements`,
        { statement, executionConfig },
      );
      let next: string | undefined =
        `${session}/operations/${operationHandle}/result/0?rowFormat=PLAIN_TEXT`;
      while (next) {
        const page: Page = await call<Page>('GET', next);
        const rows = page.results?.data ?? [];
        if (rows.length === 0) await sleep(POLL_MS);
        else yield rows.map(({ kind, fields }) => ({ kind: KINDS[kind], values: fields }));
        next = page.nextResultUri;
      }
    },
    close: () => call('DELETE', session),
  };
}

/** Apache's gateway with Flink's defaults, driven over its REST API. */
export async function startStockGateway(
  clusters: 'shared' | 'per-job',
  javaOptions: string[] = [],
  { withKafka = false } = {},
): Promise<StockGateway> {
  const [engine, port, scratch] = [await provideFlink(), await freePort(), scratchFolder()];
  registerTableData(scratch.path);
  // Not engine.jar, which replaces parts of Flink.
  const folders = ['stock', 'lib', ...(withKafka ? ['kafka'] : [])];
  const jars = [
    ...new Set([
      join(engine.classes, 'stock', '*'),
      ...folders.map((folder) => join(engine.jars, folder, '*')),
    ]),
  ];
  const child = spawn(
    javaCommand(),
    [
      '-Xmx1g',
      '-Dfile.encoding=UTF-8',
      // The gateway's last poll of a job may come after its end, which is logged as an error.
      '-Dorg.slf4j.simpleLogger.log.org.apache.flink.runtime.rest.handler=off',
      `-Djava.io.tmpdir=${scratch.path}`,
      ...javaOptions,
      ...['lang', 'util'].map((name) => `--add-opens=java.base/java.${name}=ALL-UNNAMED`),
      ...['-cp', [...jars, scratch.path].join(delimiter), `${STOCK_PACKAGE}.StockGateway`],
      ...[clusters, String(port)],
    ],
    { stdio: ['pipe', 'pipe', 'inherit'] },
  );
  const exited = once(child, 'close');
  const lines = createInterface(child.stdout)[Symbol.asyncIterator]();

  async function nextLine(): Promise<string> {
    const line = await lines.next();
    if (line.done) throw new Error('The stock gateway has ended.');
    return line.value;
  }

  await nextLine();
  return {
    openSession: () => openSession(`http://127.0.0.1:${port}`),
    nextWritten: async () => JSON.parse(await nextLine()) as Change[],
    async close() {
      child.stdin.end();
      await exited;
      scratch.remove();
    },
  };
}
