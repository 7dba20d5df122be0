import type { Browser } from '@playwright/test';
import { apiClient } from '@streamfiddle/testing';
import { framesWhileStepping, withBrowser } from './browser';
import { markdownTable, milliseconds, quantile } from './figures';

const ORDERS = 4950;
const CUSTOMERS = 40;

function csv(header: string, count: number, line: (index: number) => string): string {
  return [header, ...Array.from({ length: count }, (_, index) => line(index))].join('\n');
}

const timeOf = (second: number): string =>
  new Date(Date.UTC(2024, 0, 1, 9, 0, second)).toISOString().slice(0, 19).replace('T', ' ');

/** The join's state grows with each order, and one order in ten is left out. */
const FIDDLE = {
  schema: `CREATE TABLE orders (id INT, customer INT, amount INT, ts TIMESTAMP(3), WATERMARK FOR ts AS ts);
    CREATE TABLE customers (id INT, region STRING);`,
  query: `WITH paid AS (SELECT * FROM orders WHERE amount > 0),
    located AS (SELECT p.id, amount, region FROM paid p JOIN customers c ON c.id = customer)
    SELECT region, SUM(amount) AS total, MAX(id) AS latest FROM located GROUP BY region;`,
  data: {
    customers: csv('id,region', CUSTOMERS, (n) => `${n},region ${n % 4}`),
    orders: csv(
      'id,customer,amount,ts',
      ORDERS,
      (n) => `${n},${(n * 7) % CUSTOMERS},${n % 10},${timeOf(n)}`,
    ),
  },
};

async function stepThrough(browser: Browser, url: string): Promise<string> {
  const { body } = await apiClient(url).post<{ shortCode: string }>('/api/fiddles', FIDDLE);
  const page = await browser.newPage({ viewport: { width: 1280, height: 800 } });
  const tab = (name: string): Promise<void> => page.getByRole('tab', { name, exact: true }).click();
  const finished = page.getByRole('status', { name: 'Run status' }).getByText('Finished');
  await page.goto(`${url}/f/${body.shortCode}`);
  await page.getByRole('textbox', { name: 'Query' }).waitFor();
  await page.getByRole('button', { name: 'Run', exact: true }).click();
  await finished.waitFor({ timeout: 60_000 });
  await tab('Timeline');
  await page.getByRole('button', { name: 'Run again with a trace' }).click();
  await page.getByRole('slider', { name: 'Step' }).waitFor();
  await finished.waitFor({ timeout: 120_000 });
  await tab('Table');
  await page.locator('tr[data-row] td.value').first().click();
  await page.getByRole('region', { name: 'Trail' }).waitFor();

  const rows = [];
  for (const view of ['Table', 'Changelog', 'Timeline', 'Plan']) {
    await tab(view);
    await page.waitForLoadState('networkidle');
    const gaps = await framesWhileStepping(page);
    rows.push([view, ...[0.5, 0.95, 1].map((share) => milliseconds(quantile(gaps, share)))]);
  }
  return markdownTable(['5,000 steps, with a trail open', 'Median frame', 'p95', 'Longest'], rows);
}

export function benchStepping(url: string): Promise<string> {
  return withBrowser((browser) => stepThrough(browser, url));
}
