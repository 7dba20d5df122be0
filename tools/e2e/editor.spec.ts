import type { Page } from '@playwright/test';
import { expect, expectAccessible, test } from './fixtures';
import { PHONE } from './room';
import { button, editor, open, resultColumn, resultRows, runStatus, tab, write } from './workspace';

const SCHEMA = `CREATE TABLE visits (
  page STRING,
  seen TIMESTAMP(3),
  WATERMARK FOR seen AS seen
) WITH ('connector' = 'datagen', 'number-of-rows' = '3');`;

function lines(page: Page) {
  return editor(page, 'Query').locator('.cm-line');
}

/** The editor's language support has loaded once it asks for its first validation. */
async function start(page: Page, schema: string, query: string) {
  await open(page);
  const checked = page.waitForResponse('**/api/checks');
  await write(page, 'Schema', schema);
  await write(page, 'Query', query);
  await checked;
}

async function choose(page: Page, typed: string, option: RegExp) {
  await page.keyboard.type(typed);
  await page.getByRole('option', { name: option }).click();
}

test('Flink validates what is typed, starts no run, and its fix can be taken', async ({ page }) => {
  const asked: string[] = [];
  page.on('request', (request) => request.method() === 'POST' && asked.push(request.url()));
  await open(page);
  expect(asked).toEqual([]);

  await write(page, 'Schema', SCHEMA);
  await write(page, 'Query', 'SELECT paeg FROM visits');
  await expect(page.locator('.cm-problem')).toHaveText('paeg');
  await expect(page.getByText('looks like a slip for')).toBeVisible();
  await button(page, 'Change to page').click();
  await expect(lines(page)).toHaveText(['SELECT page FROM visits']);
  await expect(page.locator('.cm-problem')).toHaveCount(0);

  await tab(page, 'Catalog').click();
  await expect(page.getByRole('tabpanel', { name: 'Catalog' })).toContainText('visits');
  expect(asked.filter((url) => !url.endsWith('/api/checks'))).toEqual([]);
});

test('one click fixes a failed run in both panels and runs it again', async ({ page }) => {
  await start(
    page,
    'CREATE TABLE t (count INT);\nINSERT INTO t VALUES (7);',
    'SELECT count FROM t',
  );
  await page.keyboard.press('ControlOrMeta+Enter');
  const alert = page.getByRole('alert');
  await expect(alert).toContainText('count is a reserved word');
  await alert.getByRole('button', { name: 'Change to `count`' }).click();
  await expect(resultColumn(page, 1)).toHaveText(['7']);
  await expect(lines(page)).toHaveText(['SELECT `count` FROM t']);
});

test('completion writes a window query that runs', async ({ page }) => {
  await start(page, SCHEMA, 'SELECT ');
  await choose(page, 'pa', /^page/);
  await choose(page, ', upp', /^UPPER/);
  await expect(page.locator('.cm-signature')).toContainText('UPPER(text)');
  await page.keyboard.type('pa');
  await expect(page.getByRole('option', { name: /^page/ })).toBeVisible();
  await expectAccessible(page);
  // The open list takes a choice straight after a key.
  await page.keyboard.type('g');
  await page.keyboard.press('Tab');
  await page.keyboard.press('End');
  await choose(page, ' FROM tu', /^TUMBLE/);
  await expect(lines(page)).toHaveText([
    "SELECT page, UPPER(page) FROM TUMBLE(TABLE visits, DESCRIPTOR(seen), INTERVAL '10' SECOND)",
  ]);
  await page.keyboard.press('ControlOrMeta+Enter');
  await expect(resultRows(page)).toHaveCount(3);
});

test('formatting is one step that Undo takes back', async ({ page }) => {
  const query = "select page,'a  ;b' from visits where page<>''";
  await start(page, SCHEMA, query);
  await page.keyboard.press('Shift+Alt+F');
  await expect(lines(page)).toHaveText(["select page, 'a  ;b'", 'from visits', "where page <> ''"]);
  await page.keyboard.press('ControlOrMeta+z');
  await expect(lines(page)).toHaveText([query]);
});

test('the statement at the cursor runs alone, after those that set it up', async ({ page }) => {
  await start(page, SCHEMA, 'SELECT nope;\nCREATE VIEW v AS SELECT 2 AS n;\nSELECT n FROM v;');
  await page.keyboard.press('ControlOrMeta+Shift+Enter');
  await expect(resultColumn(page, 1)).toHaveText(['2']);
});

test('Enter ends the line, unless an entry of the list was chosen', async ({ page }) => {
  await start(page, SCHEMA, 'SELECT page FROM visits ');
  await page.keyboard.type('ord');
  await expect(page.getByRole('option', { name: 'ORDER BY' })).toBeVisible();
  await page.keyboard.press('Enter');
  await page.keyboard.type('whe');
  const where = page.getByRole('option', { name: 'WHERE' });
  // A list that has only just opened takes no keys.
  await expect(async () => {
    await where.waitFor();
    await page.keyboard.press('ArrowDown');
    await expect(where).toHaveAttribute('aria-selected', 'true', { timeout: 500 });
  }).toPass();
  await page.keyboard.press('Enter');
  await expect(lines(page)).toHaveText(['SELECT page FROM visits ord', 'WHERE']);
});

test('a fix reruns the selection, and the result is marked as a part', async ({ page }) => {
  await start(
    page,
    'CREATE TABLE t (count INT);',
    'SELECT nope;\nINSERT INTO t VALUES (7);\n  SELECT count FROM t',
  );
  await page.keyboard.press('Home');
  await page.keyboard.press('ControlOrMeta+Shift+Enter');
  await page.getByRole('alert').getByRole('button', { name: 'Change to `count`' }).click();
  await expect(resultColumn(page, 1)).toHaveText(['7']);
  await button(page, 'Selection only').click();
  await page.keyboard.press('Delete');
  await expect(lines(page)).toHaveText(['SELECT nope;', 'INSERT INTO t VALUES (7);', '  ']);
});

test('the catalog is known after a reload, also below a broken statement', async ({ page }) => {
  await start(page, `CREATE TABLE broken (n NOPE);\n${SCHEMA}`, 'SELECT 1');
  await page.reload();
  await tab(page, 'Catalog').click();
  await expect(page.getByRole('group', { name: 'visits' })).toContainText('event time');
});

test.describe('on a phone', () => {
  test.use(PHONE);

  test('Compare shows what differs, and it and Chart keep their choices', async ({ page }) => {
    await open(page, '/?example=late-rows');
    await button(page, 'Run').click();
    await expect(runStatus(page)).toContainText('Finished');
    await tab(page, 'Chart').click();
    await page.getByText('Bars', { exact: true }).click();
    await tab(page, 'Compare').click();
    await page.getByLabel('Compare with').selectOption('Batch mode');
    await expect(page.getByText('They differ', { exact: true })).toBeInViewport();
    await expect(page.locator('tr.removed')).toBeInViewport();
    await expect(page.locator('tr.added')).toBeInViewport();

    await tab(page, 'Chart').click();
    await expect(page.getByRole('radio', { name: 'Bars' })).toBeChecked();
    await tab(page, 'Compare').click();
    await expect(page.locator('tr.added')).toHaveText([/10:00:00.000\s*4/]);
  });
});
