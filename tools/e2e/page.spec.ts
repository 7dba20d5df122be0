import { isolatedStores, spawnServer, until } from '@streamfiddle/testing';
import { expect, expectAccessible, test } from './fixtures';
import { PHONE } from './room';
import { button, editor, open, resultColumn, resultRows, runStatus, tab, write } from './workspace';

function numbers(options: string): string {
  return `CREATE TABLE numbers (n INT) WITH ('connector' = 'datagen', ${options},
    'fields.n.kind' = 'sequence', 'fields.n.start' = '1', 'fields.n.end' = '100000');`;
}

test('a first visit shows input, SQL and result, and a click links them', async ({ page }) => {
  const posts: string[] = [];
  page.on('request', (request) => request.method() === 'POST' && posts.push(request.url()));
  await open(page);
  await expect(runStatus(page)).toHaveText('Stored run');
  await expect(resultColumn(page, 4)).toHaveText(['3', '1', '1', '2', '2']);
  expect(posts).toEqual([]);

  const input = page.getByRole('region', { name: 'Input rows' });
  await input.hover();
  await expect(resultRows(page).first()).toContainText('clicks #6');
  await resultColumn(page, 3).first().click();
  await expect(input.locator('.lit .number')).toHaveText(['1', '2', '5']);

  await editor(page, 'Query').getByText('GROUP').hover();
  await expect(page.getByRole('link', { name: 'Flink 2.3 docs' })).toHaveAttribute(
    'href',
    /release-2\.3\/.*\/group-agg\/$/,
  );
});

test('on a phone, the very first tap on a row opens its trail', async ({ newPage }) => {
  const phone = await newPage(PHONE);
  await phone.goto('/');
  // A locator would count as a use, and bring the full table before the tap.
  const session = await phone.context().newCDPSession(phone);
  const expression = `document.querySelector('tr[data-row]')?.getBoundingClientRect().y`;
  const y = await until(
    async () => (await session.send('Runtime.evaluate', { expression })).result.value,
  );
  await phone.touchscreen.tap(100, y + 10);
  await expect(phone.getByRole('region', { name: 'Trail' })).toContainText('Made of 3 events');
});

test('a result stays until a quick run takes its place whole', async ({ page }) => {
  await page.clock.install();
  await open(page);
  await write(page, 'Query', `SELECT visitor, ${Date.now()} AS salt FROM clicks`);
  await expect(resultRows(page).first()).toContainText('clicks #6');
  // With time standing still, any run is a quick one.
  await page.clock.pauseAt(await page.evaluate(() => Date.now() + 60_000));
  const shown = await page.getByRole('tabpanel', { name: 'Result' }).evaluateHandle((panel) => {
    const counts = new Set<number>();
    const observer = new MutationObserver(() => {
      counts.add(panel.querySelectorAll('tr[data-row]').length);
    });
    observer.observe(panel, { childList: true, subtree: true });
    return counts;
  });
  await page.keyboard.press('ControlOrMeta+Enter');
  await expect(resultRows(page)).toHaveCount(9);
  expect(await shown.evaluate((counts) => [...counts].filter((rows) => rows !== 5))).toEqual([9]);
});

test('a script with several results reads from top to bottom, in a link too', async ({ page }) => {
  await open(page);
  await write(page, 'Query', 'SELECT COUNT(*) AS n FROM clicks;\nSELECT MAX(page) FROM clicks;');
  await button(page, 'Run').click();
  await expect(runStatus(page)).toHaveText('Finished');
  await button(page, 'Read through').click();
  await button(page, 'Share').click();
  await page.goto(await page.getByLabel('Link', { exact: true }).inputValue());
  await expect(page.getByRole('article')).toContainText(
    /CREATE TABLE.*9 rows in clicks.*SELECT COUNT.*n\s*9\s*1 row.*SELECT MAX.*\/pricing\s*1 row/s,
  );
  await expectAccessible(page);
  await button(page, 'After 17 changes').click();
  await expect(tab(page, 'Changelog')).toHaveAttribute('aria-selected', 'true');
});

test('a first visit is one key press from rows that name their cause', async ({
  page,
  baseURL,
}) => {
  const hosts = new Set<string>();
  page.on('request', (request) => hosts.add(new URL(request.url()).origin));
  await open(page);
  await page.keyboard.press('ControlOrMeta+Enter');
  await expect(runStatus(page)).toHaveText('Finished');
  await expect(resultRows(page)).toHaveCount(5);
  await expect(resultRows(page).first()).toContainText(
    'clicks #6 cleo, /docs, 10:00:13 · watermark 10:00:11',
  );
  await expect(resultRows(page).last()).toContainText('end of input');
  await expectAccessible(page);

  await resultRows(page).first().getByRole('button').click();
  await expect(resultRows(page)).toHaveCount(2);
  expect([...hosts]).toEqual([baseURL]);
});

test('an example from the menu gives its windows, and the result says when it is old', async ({
  page,
}) => {
  await open(page);
  await button(page, 'Examples').press('Enter');
  await page.getByRole('menuitem', { name: 'Tumbling windows' }).press('Enter');
  await button(page, 'Run').click();
  await expect(resultColumn(page, 3)).toHaveText(['29', '30', '30', '30', '30', '30', '21']);
  await expect(page.getByRole('columnheader', { name: 'events BIGINT' })).toBeVisible();
  await expect(page.getByText('7 rows')).toBeVisible();

  await editor(page, 'Query').pressSequentially(' ');
  await expect(page.getByText('Edited since')).toBeVisible();
  await page.keyboard.press('ControlOrMeta+z');
  await expect(page.getByText('Edited since')).toBeHidden();
});

test('the changelog pairs an update’s halves, and batch has none', async ({ page }) => {
  await page.emulateMedia({ colorScheme: 'dark' });
  await open(page, '/?example=aggregation');
  await button(page, 'Run').click();
  const kinds = resultRows(page).locator('.kind');
  await expect(kinds).toHaveText(['+I', '+I', '-U', '+U', '+I', '-U', '+U', '-U', '+U']);
  await expect(resultRows(page).nth(3).locator('mark')).toHaveText(['2', '19.75']);
  await expectAccessible(page);

  await page.getByRole('radio', { name: 'Streaming' }).press('ArrowRight');
  await button(page, 'Run').click();
  await expect(kinds).toHaveText(['+I', '+I', '+I']);
});

test('values are exact, stay text, and NULL is not the word', async ({ page }) => {
  await open(page);
  await write(
    page,
    'Query',
    `SELECT CAST(NULL AS INT), 'NULL', CAST(9007199254740993 AS BIGINT), '<b>雪 🙂</b>', 'x;\ny';`,
  );
  await page.keyboard.press('ControlOrMeta+Enter');
  const cells = resultRows(page).locator('.value');
  await expect(cells).toHaveText(['NULL', 'NULL', '9007199254740993', '<b>雪 🙂</b>', 'x;↵y']);
  await expect(cells.nth(0).locator('.null')).toBeVisible();
  await expect(cells.nth(1).locator('.null')).toHaveCount(0);

  await button(page, 'Show row 1 whole').press('Enter');
  expect(await page.getByRole('dialog').locator('dd').last().innerText()).toBe('x;\ny');
});

test('an error is underlined beside the results before it, and its fix makes the run pass', async ({
  page,
}) => {
  await open(page);
  await write(page, 'Query', 'SELECT 1; SELECT 2;\n\n-- note\nSELECT visitr FROM clicks;');
  await button(page, 'Run').click();
  await expect(runStatus(page)).toHaveText('Failed');
  await expect(page.locator('.cm-problem')).toHaveText('visitr');
  await expect(page.getByRole('alert')).toContainText('Query, line 4:8');
  const results = page.getByRole('tablist', { name: 'Results' }).getByRole('tab');
  await expect(results).toHaveCount(2);
  await results.first().click();
  await expect(resultColumn(page, 1)).toHaveText(['1']);
  await expectAccessible(page);

  await page
    .getByRole('alert')
    .getByRole('button', { name: /visitor/ })
    .click();
  await expect(runStatus(page)).toHaveText('Finished');
  await expect(results).toHaveCount(3);
  await expect(page.locator('.cm-problem')).toHaveCount(0);
});

test('a selection runs alone, and any result can be the traced one', async ({ page }) => {
  await open(page);
  await write(page, 'Query', 'SELECT visitor FROM clicks;\nSELECT DISTINCT page FROM clicks;');
  await page.keyboard.press('Shift+Home');
  await button(page, 'Run selection').click();
  await expect(resultColumn(page, 1)).toHaveText(['/home', '/docs', '/pricing']);
  await expect(page.getByRole('tablist', { name: 'Results' })).toBeHidden();

  await button(page, 'Run').click();
  await page.getByRole('tab', { name: /SELECT visitor/ }).click();
  await expect(resultRows(page)).toHaveCount(9);
  await button(page, 'Trace this').click();
  await expect(resultRows(page).last()).toContainText('clicks #9');
  await expect(resultColumn(page, 1).last()).toHaveText('cleo');
});

test('an endless run is followed until the reader scrolls up, and loses no row offline', async ({
  page,
  api,
}) => {
  let online = true;
  let drop = async () => {};
  await page.routeWebSocket(/socket\.io/, async (socket) => {
    if (!online) return socket.close();
    socket.connectToServer();
    drop = () => socket.close();
  });
  await open(page);
  await write(page, 'Schema', numbers(`'rows-per-second' = '50'`));
  await write(page, 'Query', 'SELECT n FROM numbers;');
  const answer = page.waitForResponse('/api/runs');
  await button(page, 'Run').click();
  const { id } = await (await answer).json();
  await expect
    .poll(async () => Number(await resultColumn(page, 1).last().textContent()))
    .toBeGreaterThan(60);
  await expect(resultRows(page).last()).toBeInViewport();

  await page.getByRole('group', { name: 'Table rows' }).press('Home');
  await expect(button(page, 'Follow new rows')).toBeVisible();
  online = false;
  await drop();
  await expect(runStatus(page)).toHaveText('Offline');
  await button(page, 'Stop').click();
  const run = await api.awaitRun(id);
  online = true;
  await expect(runStatus(page)).toHaveText('Stopped');
  await expect(
    page.getByText(`${run.results[0].table.length.toLocaleString('en')} rows`),
  ).toBeVisible();
  await expect(button(page, 'Stop')).toBeDisabled();
});

test('a run with no rows can be stopped, and running again stops the one before', async ({
  page,
  api,
}) => {
  await open(page);
  await write(page, 'Schema', numbers(`'rows-per-second' = '1'`));
  await write(page, 'Query', 'SELECT n FROM numbers WHERE n < 0;');
  const answer = page.waitForResponse('/api/runs');
  await button(page, 'Run').click();
  const first = await (await answer).json();
  await expect(page.getByText('No rows yet')).toBeVisible();

  const second = page.waitForResponse('/api/runs');
  await button(page, 'Run').click();
  await second;
  expect(await api.awaitRun(first.id)).toMatchObject({ status: 'stopped', stopReason: 'user' });
  await button(page, 'Stop').click();
  await expect(page.getByText('Stopped before any rows')).toBeVisible();
});

test('100,000 rows are all within reach, and few are drawn', async ({ page }) => {
  await open(page);
  await write(page, 'Schema', numbers(`'rows-per-second' = '1000000'`));
  await write(page, 'Query', 'SELECT n FROM numbers;');
  await button(page, 'Run').click();
  await expect(page.getByText('100,000 rows').first()).toBeVisible();
  for (const view of ['Changelog', 'Table']) {
    await tab(page, view).click();
    await page.getByRole('group', { name: `${view} rows` }).press('End');
    await expect(resultColumn(page, 1).last()).toHaveText('100000');
    expect(await resultRows(page).count()).toBeLessThan(50);
  }
});

test('pasting a Kafka table keeps the input open, until a person says otherwise', async ({
  page,
}) => {
  const topic = (name: string) => `CREATE TABLE ${name} (n INT) WITH ('connector' = 'kafka');`;
  const keepOpen = page.getByRole('switch', { name: 'Keep input open' });
  await open(page);
  await expect(keepOpen).not.toBeChecked();
  await write(page, 'Schema', topic('orders'));
  await expect(keepOpen).toBeChecked();
  await keepOpen.click();
  await write(page, 'Schema', topic('payments'));
  await expect(keepOpen).not.toBeChecked();

  await tab(page, 'Catalog').click();
  await expect(page.getByRole('group', { name: 'payments' })).toContainText(/kafka\s+n\s+INT/);
});

test('an example that replaces one’s own text can be undone', async ({ page }) => {
  await open(page);
  await expect(page.getByRole('note')).toBeVisible();
  await write(page, 'Query', 'SELECT 42 AS mine');
  await expect(page.getByRole('note')).toBeHidden();
  await button(page, 'Examples').click();
  await page.getByRole('menuitem', { name: 'Hopping windows' }).click();
  await expect(editor(page, 'Query')).toContainText('HOP(');
  await button(page, 'Undo').click();
  await expect(editor(page, 'Query')).toHaveText('SELECT 42 AS mine');
});

test('a phone shows one editor at a time and never scrolls sideways', async ({ newPage }) => {
  const page = await newPage({
    viewport: { width: 375, height: 720 },
    isMobile: true,
    hasTouch: true,
  });
  await open(page);
  await expect(editor(page, 'Schema')).toBeHidden();
  await tab(page, 'Schema').tap();
  await expect(editor(page, 'Schema')).toBeVisible();
  await button(page, 'Run').tap();
  await expect(resultRows(page).first()).toBeInViewport();
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(375);
  await expectAccessible(page);
});

test('with no engine yet, a run waits and the page stays usable', async ({ page }) => {
  const stores = await isolatedStores();
  const server = await spawnServer({ stores });
  try {
    await open(page, server.url);
    await button(page, 'Run').click();
    await expect(page.getByText('Waiting for Flink to start')).toBeVisible();
    await write(page, 'Query', 'SELECT 1');
    await expect(page.getByText('Edited since')).toBeVisible();
    await button(page, 'Stop').click();
    await expect(runStatus(page)).toHaveText('Stopped');
  } finally {
    await server.close();
    await stores.close();
  }
});
