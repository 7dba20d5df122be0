import type { Page } from '@playwright/test';
import { expect, expectAccessible, test } from './fixtures';
import { PHONE } from './room';
import { button, open, resultColumn, resultRows, runStatus, tab, write } from './workspace';

const timeline = (page: Page) => page.getByRole('group', { name: 'Timeline' });
const steps = (page: Page) => timeline(page).getByRole('listitem');
const outputs = (page: Page) => timeline(page).locator('[data-output]');
const waiting = (page: Page) => page.getByRole('status', { name: 'Why nothing is coming out' });
const slider = (page: Page) => page.getByRole('slider', { name: 'Step' });

async function run(page: Page): Promise<void> {
  await page.getByRole('button', { name: /^Run\b/ }).click();
}

async function play(page: Page, example: string): Promise<void> {
  await open(page, `/?example=${example}`);
  await run(page);
}

test('eight events sent by hand can be stepped through, forwards and backwards', async ({
  page,
}) => {
  await open(page, '/?example=silent-window');
  await write(
    page,
    'Schema',
    "CREATE TABLE t (ts TIMESTAMP(3), WATERMARK FOR ts AS ts - INTERVAL '2' SECOND);",
  );
  await write(
    page,
    'Query',
    "SELECT window_start, COUNT(*) FROM TABLE(TUMBLE(TABLE t, DESCRIPTOR(ts), INTERVAL '10' SECOND)) GROUP BY window_start, window_end;",
  );
  await run(page);
  await expect(waiting(page)).toContainText('t has no rows yet');

  const table = [
    ['01', '09:59:59', 'on-time', 0],
    ['05', '10:00:03', 'on-time', 0],
    ['11', '10:00:09', 'on-time', 0],
    ['09', '10:00:09', 'counted', 0],
    ['12', '10:00:10', 'on-time', 1],
    ['08', '10:00:10', 'dropped', 1],
    ['21', '10:00:19', 'on-time', 1],
    ['22', '10:00:20', 'on-time', 2],
  ] as const;
  await button(page, 'Send event').click();
  for (const [index, [second]] of table.entries()) {
    await page.getByRole('textbox', { name: 'ts', exact: true }).fill(`2024-01-01 10:00:${second}`);
    await button(page, 'Send to t').click();
    await expect(steps(page)).toHaveCount(index + 1);
  }
  await expectAccessible(page);
  await page.keyboard.press('Escape');

  await button(page, 'Back to the start').click();
  await expect(timeline(page).locator('[data-lane]')).toContainText('no watermark yet');
  for (const [index, [, watermark, lateness, rows]] of table.entries()) {
    await page.keyboard.press('ArrowRight');
    await expect(timeline(page).locator('[data-lane]')).toContainText(`watermark ${watermark}`);
    await expect(steps(page).nth(index)).toHaveAttribute('data-lateness', lateness);
    await expect(outputs(page)).toHaveCount(rows);
  }
  await expect(outputs(page)).toHaveText([/\+I\s*10:00:00\s*3/, /\+I\s*10:00:10\s*2/]);

  await tab(page, 'Table').click();
  await expect(resultColumn(page, 2)).toHaveText(['3', '2']);
  await slider(page).press('ArrowLeft');
  await expect(resultColumn(page, 2)).toHaveText(['3']);
  await tab(page, 'Changelog').click();
  await slider(page).fill('4');
  await expect(resultRows(page)).toHaveCount(0);
});

test('a silent window offers the event it needs, which can be kept as data', async ({ page }) => {
  await play(page, 'silent-window');
  await expect(waiting(page)).toContainText('the watermark of clicks is 10:00:09');
  await button(page, 'Send an event at 10:00:11.999').click();
  await expect(outputs(page)).toHaveText([/10:00:00\s*3/]);
  await expect(waiting(page)).toContainText('10:00:21.999');

  await button(page, 'Send event').click();
  await page.getByRole('textbox', { name: 'ts', exact: true }).fill('soon');
  await button(page, 'Send to clicks').click();
  await expect(page.getByRole('alert')).toContainText('soon');
  await page.getByRole('radio', { name: 'Late row' }).click();
  await button(page, 'Send to clicks').click();
  await expect(steps(page).nth(5)).toHaveAttribute('data-lateness', 'dropped');
  await page.keyboard.press('Escape');

  await button(page, 'End input').click();
  await expect(steps(page).last()).toContainText('only because the input ended');
  await expect(runStatus(page)).toContainText('Finished');
  await button(page, 'Keep as data').click();
  await run(page);
  await expect(steps(page)).toHaveCount(6);
  await expect(steps(page).nth(5)).toHaveAttribute('data-lateness', 'dropped');
});

test('a window of a day is waited for with both of its dates', async ({ page }) => {
  await play(page, 'silent-window');
  await write(
    page,
    'Query',
    "SELECT COUNT(*) FROM TABLE(TUMBLE(TABLE clicks, DESCRIPTOR(ts), INTERVAL '1' DAY)) GROUP BY window_start, window_end",
  );
  await run(page);
  await expect(waiting(page)).toContainText(/from \S+-01 00:00:00 to \S+-02 00:00:00/);
  await page.getByRole('button', { name: /^Send an event at \S+-02 00:00:01.999/ }).click();
  await expect(outputs(page)).toHaveCount(1);
});

test('play runs through a trace from its start, and stops at its end', async ({ page }) => {
  await page.clock.install();
  await play(page, 'retractions');
  await expect(steps(page)).toHaveCount(5);
  // Time then moves only when told to, so that the first step cannot be missed.
  await page.clock.pauseAt(await page.evaluate(() => Date.now() + 60_000));
  await button(page, 'Play').click();
  await expect(outputs(page)).toHaveCount(0);
  await expect(async () => {
    await page.clock.runFor(1500);
    expect(await slider(page).inputValue()).toBe('5');
  }).toPass({ intervals: [0] });
  await expect(button(page, 'Play')).toBeVisible();
  await expect(outputs(page)).toHaveCount(9);
});

test('a phone shows each event whole, with its time', async ({ newPage }) => {
  const page = await newPage(PHONE);
  await play(page, 'waiting-join');
  await expect(steps(page)).toHaveCount(5);
  await expect(steps(page).nth(2).locator('.time')).toBeVisible();
  const cut = await timeline(page)
    .locator('.input, .input .lane, .input .values, .input .cell')
    .evaluateAll((parts) => parts.filter((part) => part.scrollWidth > part.clientWidth).length);
  expect(cut).toBe(0);
  await button(page, 'Stop').click();
});

test('a run has a plan, a chart, and variants to compare it with', async ({ page }) => {
  await play(page, 'late-rows');
  await expect(steps(page)).toHaveCount(9);

  await tab(page, 'Plan').click();
  const window = page.getByRole('button', { name: /Window aggregate/ });
  await expect(window).toContainText('state bounded by time');
  await expect(window).toContainText(/8 in · 3 out.*1 late/s);
  await slider(page).fill('5');
  await expect(window).toContainText('5 in · 1 out');
  await expectAccessible(page);
  await slider(page).press('End');

  await tab(page, 'Chart').click();
  await expect(page.getByRole('img', { name: 'Chart of clicks with 3 points' })).toBeVisible();

  await tab(page, 'Compare').click();
  await page.getByLabel('Compare with').selectOption('A 10 s watermark delay');
  await expect(page.locator('tr.added')).toHaveText([/10:00:00.000\s*4/]);
  await expect(page.locator('tr.removed')).toHaveText([/10:00:00.000\s*3/]);
  await expectAccessible(page);

  await button(page, 'Pin this result').click();
  await write(
    page,
    'Query',
    "SELECT window_start, COUNT(*) FROM TABLE(TUMBLE(TABLE clicks, DESCRIPTOR(ts), INTERVAL '10' SECOND)) GROUP BY window_start;",
  );
  await run(page);
  await expect(page.locator('tr.removed')).toHaveText([/10:00:00.000\s*4/]);
  await tab(page, 'Plan').click();
  await expect(page.getByText('has become an ordinary one')).toBeVisible();
});

test('what is unlike production is one line, whose switches change the result', async ({
  page,
}) => {
  await open(page, '/?example=late-rows');
  await write(
    page,
    'Query',
    "SELECT COUNT(*) FROM TUMBLE(TABLE clicks, DESCRIPTOR(ts), INTERVAL '10' SECOND) GROUP BY window_start, window_end;",
  );
  await run(page);
  await tab(page, 'Table').click();
  const firstCount = resultRows(page).first();
  await expect(firstCount).toContainText('3');

  const line = page.getByRole('button', { name: /^Unlike production/ });
  const list = page.getByRole('list', { name: 'Unlike production' });
  await expect(line).toContainText('watermarks, end of input');
  await expect(list).toBeHidden();
  await line.click();
  await expect(list).toContainText('Flink dropped late rows of clicks');
  await expectAccessible(page);

  await button(page, 'Use periodic watermarks').click();
  await expect(firstCount).toContainText('4');
  await expect(list).toContainText('came in one burst');

  await page.setViewportSize(PHONE.viewport);
  await list.getByRole('button', { name: 'Keep input open' }).click();
  await expect(waiting(page)).toContainText('closes when the watermark reaches');
  await expect(line).not.toContainText('end of input');
  await button(page, 'Stop').click();
});
