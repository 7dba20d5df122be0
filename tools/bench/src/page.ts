import { execFile } from 'node:child_process';
import { once } from 'node:events';
import { get, type IncomingMessage } from 'node:http';
import { buffer } from 'node:stream/consumers';
import { promisify } from 'node:util';
import type { Browser } from '@playwright/test';
import { CHROMIUM_FLAGS, until } from '@streamfiddle/testing';
import { framesWhileRunning, framesWhileScrolling, withBrowser } from './browser';
import { markdownTable, median, milliseconds, quantile } from './figures';

/** Fetched by npx when this runs, since nothing else needs its hundred megabytes. */
const LIGHTHOUSE = 'lighthouse@12.2.3';
const LIGHTHOUSE_ROUNDS = 3;
const MANY_ROWS = `CREATE TABLE events (n INT, label STRING, amount DECIMAL(8, 2), ts TIMESTAMP(3))
  WITH ('connector' = 'datagen', 'number-of-rows' = '100000', 'rows-per-second' = '10000',
    'fields.label.length' = '12');
SELECT * FROM events;`;

/** Unlike fetch, node:http leaves the body compressed. */
async function bytesOnWire(url: string, encoding: string): Promise<number> {
  const request = get(url, { headers: { 'accept-encoding': encoding } });
  const [response] = (await once(request, 'response')) as [IncomingMessage];
  return (await buffer(response)).length;
}

/** Every byte of the bodies that opening the page fetches, until it is first used. */
async function firstLoad(browser: Browser, url: string): Promise<string> {
  const page = await browser.newPage();
  const paths = new Set<string>();
  page.on('request', (request) => paths.add(request.url()));
  await page.goto(url);
  // A locator would count as using the page, which then fetches the rest.
  const session = await page.context().newCDPSession(page);
  const expression = `['.cm-line', 'tr[data-row]'].every((it) => document.querySelector(it))`;
  await until(
    async () => (await session.send('Runtime.evaluate', { expression })).result.value === true,
  );
  await page.waitForLoadState('networkidle');
  await page.close();

  const rows = [];
  for (const [encoding, when] of [
    ['br, gzip', 'Brotli: HTTPS or localhost'],
    ['gzip', 'gzip: plain HTTP on a LAN'],
  ] as const) {
    let bytes = 0;
    for (const path of paths) bytes += await bytesOnWire(path, encoding);
    rows.push([when, String(paths.size), `${(bytes / 1024).toFixed(0)} KiB`]);
  }
  return markdownTable(['First load', 'Files', 'Size'], rows);
}

async function lighthouse(browserPath: string, url: string): Promise<string> {
  const categories = ['performance', 'accessibility'];
  const rows = [];
  for (const [device, options] of [
    ['Desktop', ['--preset=desktop']],
    ['Phone on slow 4G', []],
  ] as const) {
    const rounds: Record<string, { score: number }>[] = [];
    for (let round = 0; round < LIGHTHOUSE_ROUNDS; round++) {
      const { stdout } = await promisify(execFile)(
        'npx',
        [
          ...['--yes', LIGHTHOUSE, url, '--quiet', '--output=json', '--no-enable-error-reporting'],
          `--only-categories=${categories.join()}`,
          `--chrome-flags=--headless --no-sandbox ${CHROMIUM_FLAGS.join(' ')}`,
          ...options,
        ],
        { env: { ...process.env, CHROME_PATH: browserPath }, maxBuffer: Infinity },
      );
      rounds.push((JSON.parse(stdout) as { categories: (typeof rounds)[number] }).categories);
    }
    const scores = categories.map((name) => median(rounds.map((each) => each[name]?.score ?? NaN)));
    rows.push([device, ...scores.map((score) => (score * 100).toFixed(0))]);
  }
  return markdownTable(['Lighthouse', 'Performance', 'Accessibility'], rows);
}

async function smoothness(browser: Browser, url: string): Promise<string> {
  const page = await browser.newPage({ viewport: { width: 1280, height: 800 } });
  await page.goto(url);
  await page.getByRole('textbox', { name: 'Query' }).fill(MANY_ROWS);
  await page.getByRole('button', { name: 'Run', exact: true }).click();
  await page.getByRole('status', { name: 'Run status' }).getByText('Running').waitFor();
  await page.locator('tr[data-row]').first().waitFor();

  const samples = new Map([['Arriving, 10,000 a second', await framesWhileRunning(page)]]);
  await page.getByText('100,000 rows').first().waitFor();
  for (const view of ['Table', 'Changelog']) {
    await page.getByRole('tab', { name: view, exact: true }).click();
    samples.set(`Scrolling the whole ${view} view`, await framesWhileScrolling(page));
  }
  await page.close();
  return markdownTable(
    ['100,000 rows', 'Median frame', 'p95', 'Longest'],
    [...samples].map(([name, gaps]) => [
      name,
      ...[0.5, 0.95, 1].map((share) => milliseconds(quantile(gaps, share))),
    ]),
  );
}

export function benchPage(url: string): Promise<string> {
  return withBrowser(async (browser, path) => {
    const tables = [await firstLoad(browser, url), await smoothness(browser, url)];
    return [...tables, await lighthouse(path, url)].join('\n\n');
  });
}
