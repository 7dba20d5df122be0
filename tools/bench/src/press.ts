import { setTimeout as sleep } from 'node:timers/promises';
import type { Page } from '@playwright/test';
import { apiClient } from '@streamfiddle/testing';
import { withBrowser } from './browser';
import { clicks, generatedClicks, windowTotals } from './clicks';
import { markdownTable, median, milliseconds, quantile, times, REST_MS } from './figures';
import { startStockGateway } from './stock-gateway';
import { connectViewer } from './viewer';

// The browser's, for `page.evaluate`.
declare const requestAnimationFrame: (callback: () => void) => void;
declare const addEventListener: (
  type: 'keydown',
  listener: (event: { key: string; timeStamp: number }) => void,
  options: object,
) => void;
declare const document: { querySelector(selector: string): { textContent: string } | null };

const EVENTS = 50;
const WINDOWS = EVENTS / 10;
const WARM_ROUNDS = 60;
const WARM_ROUNDS_IN_BROWSER = 5;
const ROUNDS = 20;

const FIDDLE = clicks(EVENTS);
const STOCK_SCHEMA = generatedClicks(EVENTS);

/** From Enter going down to the frame that draws the last window's total. */
async function typePauseAndPress(page: Page, salt: number): Promise<number> {
  const prepared = page.waitForResponse('**/api/preparations');
  await page.getByRole('textbox', { name: 'Query' }).fill(windowTotals(salt));
  await prepared;
  await sleep(REST_MS);
  const lastTotal = String(445 + 10 * salt);
  const timing = await page.evaluateHandle((total) => {
    const pressed = new Promise<number>((resolve) => {
      addEventListener('keydown', ({ key, timeStamp }) => key === 'Enter' && resolve(timeStamp), {
        capture: true,
      });
    });
    // No named function: the loader would wrap it in a helper that the page lacks.
    const elapsed = pressed.then(async (start) => {
      do await new Promise<void>(requestAnimationFrame);
      while (
        !document.querySelector('[role=tabpanel][aria-label=Result]')?.textContent.includes(total)
      );
      return performance.now() - start;
    });
    return { elapsed };
  }, lastTotal);
  await page.keyboard.press('ControlOrMeta+Enter');
  return timing.evaluate(({ elapsed }) => elapsed);
}

/** The Run that people press: a traced window over table data, against the stock gateway untraced. */
export async function benchPress(url: string): Promise<string> {
  const [viewer, stock] = await Promise.all([connectViewer(url), startStockGateway('shared')]);
  let salt = 1000;
  const onStock = (): Promise<number> =>
    stock.run({
      schema: STOCK_SCHEMA,
      query: windowTotals(++salt),
      mode: 'streaming',
      rows: WINDOWS,
    });
  const requested = (): Promise<number> =>
    viewer.run({ ...FIDDLE, query: windowTotals(++salt), trace: true, rows: WINDOWS });
  const saved = await apiClient(url).post('/api/fiddles', { ...FIDDLE, query: windowTotals(0) });
  const { shortCode } = saved.body as { shortCode: string };

  try {
    return await withBrowser(async (browser) => {
      const page = await browser.newPage({ viewport: { width: 1280, height: 800 } });
      await page.goto(`${url}/f/${shortCode}`);
      await page.getByRole('textbox', { name: 'Query' }).click();
      await page.waitForLoadState('networkidle');
      const pressed = (): Promise<number> => typePauseAndPress(page, ++salt);
      for (let round = 0; round < WARM_ROUNDS; round++) await Promise.all([onStock(), requested()]);
      for (let round = 0; round < WARM_ROUNDS_IN_BROWSER; round++) await pressed();

      const ways = [
        { name: 'The stock gateway, untraced', time: onStock },
        { name: "The page's request, to the last row at a socket", time: requested },
        { name: 'The key press after a pause, to the rows on screen', time: pressed },
      ].map((way) => ({ ...way, samples: [] as number[] }));
      for (let round = 0; round < ROUNDS; round++) {
        for (const { time, samples } of ways) {
          samples.push(await time());
          await sleep(REST_MS);
        }
      }
      const theirs = median(ways[0]?.samples ?? []);
      return markdownTable(
        ['Timed', 'Median', 'p95', 'Faster by'],
        ways.map(({ name, samples }) => [
          name,
          milliseconds(median(samples)),
          milliseconds(quantile(samples, 0.95)),
          times(theirs / median(samples)),
        ]),
      );
    });
  } finally {
    viewer.close();
    await stock.close();
  }
}
