import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { delimiter, join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { engineDistribution, javaCommand } from '@streamfiddle/flink-pool';
import { freePort, scratchFolder } from '@streamfiddle/testing';
import type { Workload } from './shapes';

/** The gateway has no long poll. This is far more eager than Flink's own client. */
const POLL_MS = 2;

interface Page {
  resultType: 'NOT_READY' | 'PAYLOAD' | 'EOS';
  results?: { data: unknown[] };
  nextResultUri?: string;
}

export interface StockGateway {
  /** Milliseconds from sending CREATE TABLE, on a session opened beforehand, to the last row. */
  run(workload: Workload): Promise<number>;
  close(): Promise<void>;
}

/** Apache's gateway with Flink's and the JVM's defaults, driven over its REST API. */
export async function startStockGateway(clusters: 'shared' | 'per-job'): Promise<StockGateway> {
  const [dist, port, scratch] = [engineDistribution(), await freePort(), scratchFolder()];
  const classpath = [join(dist, 'stock', '*'), join(dist, 'lib', '*'), join(dist, 'engine.jar')];
  const child = spawn(
    javaCommand(),
    [
      '-Xmx1g',
      `-Djava.io.tmpdir=${scratch.path}`,
      ...['lang', 'util'].map((name) => `--add-opens=java.base/java.${name}=ALL-UNNAMED`),
      ...['-cp', classpath.join(delimiter), 'dev.streamfiddle.engine.stock.StockGateway'],
      ...[clusters, String(port)],
    ],
    { stdio: ['pipe', 'pipe', 'inherit'] },
  );
  const exited = once(child, 'close');
  await Promise.race([once(child.stdout, 'data'), exited]);

  async function call<Body>(method: string, path: string, body?: object): Promise<Body> {
    const response = await fetch(`http://127.0.0.1:${port}${path}`, {
      method,
      body: JSON.stringify(body),
    });
    if (!response.ok) throw new Error(`The stock gateway failed: ${await response.text()}`);
    return (await response.json()) as Body;
  }

  async function query(
    session: string,
    { query: statement, mode, rows }: Workload,
  ): Promise<number> {
    const executionConfig = { 'execution.runtime-mode': mode };
    const { operationHandle } = await call<{ operationHandle: string }>(
      'POST',
      `${session}/statements`,
      { statement, executionConfig },
    );
    let next: string | undefined =
      `${session}/operations/${operationHandle}/result/0?rowFormat=PLAIN_TEXT`;
    let [received, lastRowAt] = [0, NaN];
    while (next) {
      const page: Page = await call<Page>('GET', next);
      const count = page.results?.data.length ?? 0;
      received += count;
      if (count > 0) lastRowAt = performance.now();
      else await sleep(POLL_MS);
      next = page.nextResultUri;
    }
    if (received !== rows) throw new Error(`The stock gateway gave ${received} rows, not ${rows}.`);
    return lastRowAt;
  }

  return {
    async run(workload) {
      const { sessionHandle } = await call<{ sessionHandle: string }>('POST', '/v2/sessions', {});
      const session = `/v2/sessions/${sessionHandle}`;
      const start = performance.now();
      await call('POST', `${session}/configure-session`, { statement: workload.schema });
      const lastRowAt = await query(session, workload);
      await call('DELETE', session);
      return lastRowAt - start;
    },
    async close() {
      child.stdin.end();
      await exited;
      scratch.remove();
    },
  };
}
