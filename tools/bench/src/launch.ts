import { apiClient, spawnStack } from '@streamfiddle/testing';
import { markdownTable, median, milliseconds, times } from './figures';
import { createWorkloads } from './shapes';
import { startStockGateway } from './stock-gateway';

const ROUNDS = 3;

/** From starting the process to a first result. Streamfiddle also creates its Postgres and Redis. */
export async function benchLaunch(): Promise<string> {
  const next = createWorkloads();
  const [ours, stock]: [number[], number[]] = [[], []];
  for (let round = 0; round < ROUNDS; round++) {
    let start = performance.now();
    const stack = await spawnStack();
    await apiClient(stack.url).runFiddle(next('tumble'));
    ours.push(performance.now() - start);
    await stack.close();

    start = performance.now();
    const gateway = await startStockGateway('shared');
    await gateway.run(next('tumble'));
    stock.push(performance.now() - start);
    await gateway.close();
  }
  return markdownTable(
    ['Whole stack', 'Stock gateway alone', 'Faster by'],
    [
      [
        milliseconds(median(ours)),
        milliseconds(median(stock)),
        times(median(stock) / median(ours)),
      ],
    ],
  );
}
