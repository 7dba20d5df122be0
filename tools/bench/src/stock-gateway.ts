import * as stock from '@streamfiddle/testing/stock-gateway';
import type { Workload } from './shapes';

export interface TimedGateway {
  /** Milliseconds from sending CREATE TABLE, on a session opened beforehand, to the last row. */
  run(workload: Workload): Promise<number>;
  close(): Promise<void>;
}

/** Apache's gateway with Flink's and the JVM's defaults. */
export async function startStockGateway(clusters: 'shared' | 'per-job'): Promise<TimedGateway> {
  const gateway = await stock.startStockGateway(clusters);
  return {
    async run({ schema, query, mode, rows }) {
      const session = await gateway.openSession();
      const start = performance.now();
      await session.configure(schema);
      let [received, lastRowAt] = [0, NaN];
      for await (const page of session.execute(query, { 'execution.runtime-mode': mode })) {
        received += page.length;
        lastRowAt = performance.now();
      }
      await session.close();
      if (received !== rows)
        throw new Error(`The stock gateway gave ${received} rows, not ${rows}.`);
      return lastRowAt - start;
    },
    close: () => gateway.close(),
  };
}
