import type { Page } from '@playwright/test';
import { readFile } from 'node:fs/promises';
import { expect, expectAccessible, test } from './fixtures';
import { button, editor, open, resultColumn, runStatus, write } from './workspace';

async function choose(page: Page, item: string): Promise<void> {
  await button(page, 'Export').click();
  await page.getByRole('menuitem', { name: item }).click();
}

async function downloaded(page: Page, item: string): Promise<string> {
  const [file] = await Promise.all([page.waitForEvent('download'), choose(page, item)]);
  return readFile(await file.path(), 'utf8');
}

async function drop(page: Page, files: Record<string, string>): Promise<void> {
  const dataTransfer = await page.evaluateHandle((all) => {
    const transfer = new DataTransfer();
    for (const [name, text] of Object.entries(all)) transfer.items.add(new File([text], name));
    return transfer;
  }, files);
  await editor(page, 'Query').dispatchEvent('drop', { dataTransfer });
}

test('a run is kept as a test, a script and a bug report, and a dropped test opens', async ({
  page,
  context,
}) => {
  await context.grantPermissions(['clipboard-read', 'clipboard-write']);
  await open(page, '/?example=inventory');
  await button(page, 'Run').click();
  await expect(runStatus(page)).toContainText('Finished');
  const saved = await downloaded(page, 'Save as test');
  expect(saved).toContain(
    '      inventory:\n        changelog: |\n          _kind,item,stock\n          +I,lamp,10\n',
  );
  expect(await downloaded(page, 'Script for Flink')).toContain('ARRAY[10, 4, 5, 2, -3, -8][n]');

  await write(page, 'Query', 'SELECT nope FROM shipments');
  await button(page, 'Run').click();
  await expect(runStatus(page)).toContainText('Failed');
  await choose(page, 'Copy as bug report');
  await expect(page.getByText('Copied a bug report')).toBeVisible();
  expect(await page.evaluate(() => navigator.clipboard.readText())).toContain('### Stack trace');

  await drop(page, { 'inventory.test.yaml': saved });
  await expect(editor(page, 'Query')).toContainText('INSERT INTO inventory');

  const tests = `sql: ../sql/job.sql
vars: {LEAST: 1}
tests:
  - {name: few, given: {t: "n\\n1"}, expect: {result: n}}
  - {name: many, given: {t: {file: rows.csv}}, expect: {result: "n\\n2"}}
`;
  await drop(page, { 'job.test.yaml': tests, 'rows.csv': 'N;other\r\n1;a\r\n2;b\r\n' });
  const dialog = page.getByRole('dialog', { name: 'Choose a test to open' });
  await expect(dialog).toContainText('Drop job.sql here too');
  await expectAccessible(page);
  await drop(page, { 'job.sql': 'CREATE TABLE t (n INT);\nSELECT n FROM t WHERE n > ${LEAST}' });
  await dialog.getByRole('button', { name: 'many' }).click();
  await expect(editor(page, 'Query')).toContainText('WHERE n > 1');
  await expect(page.getByText('It expects result (n) to have 2.')).toBeVisible();
  await button(page, 'Run').click();
  await page.getByRole('tab', { name: 'Table' }).click();
  await expect(resultColumn(page, 1)).toHaveText(['2']);

  await drop(page, { 'bad.test.yaml': 'tests: 3' });
  await expect(dialog.getByRole('alert')).toHaveText('bad.test.yaml:1:8: tests takes a list.');
  const [chooser] = await Promise.all([
    page.waitForEvent('filechooser'),
    button(page, 'Add files').click(),
  ]);
  await chooser.setFiles({
    name: 'bad.test.yaml',
    mimeType: 'text/yaml',
    buffer: Buffer.from(saved),
  });
  await expect(editor(page, 'Query')).toContainText('INSERT INTO inventory');
});
