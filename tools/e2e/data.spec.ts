import { readFile } from 'node:fs/promises';
import type { Locator, Page } from '@playwright/test';
import { expect, expectAccessible, test } from './fixtures';
import { button, open, resultColumn, tab, write } from './workspace';

const grid = (page: Page): Locator => page.getByRole('grid');
const column = (page: Page, index: number): Locator =>
  grid(page).locator(`[data-column="${index}"]`);

async function press(page: Page, ...keys: string[]): Promise<void> {
  for (const key of keys) await page.keyboard.press(key);
}

async function chooseFile(page: Page, name: string, text: string): Promise<void> {
  const file = { name, mimeType: 'text/csv', buffer: Buffer.from(text) };
  await page.getByRole('tabpanel', { name: 'Data' }).locator('[type=file]').setInputFiles(file);
}

const openData = (page: Page): Promise<void> => page.getByRole('tab', { name: /^Data/ }).click();

test('rows are typed, pasted, checked and moved, then run and exported', async ({
  page,
  context,
}) => {
  await context.grantPermissions(['clipboard-read', 'clipboard-write']);
  await open(page, '/?example=inventory');
  await openData(page);
  await expect(grid(page).getByRole('columnheader', { name: 'quantity INT' })).toBeVisible();
  await column(page, 0).first().click();
  await press(page, 'ControlOrMeta+a', 'ControlOrMeta+Delete');
  await press(page, '=', 'm', 'u', 'g', 'Tab', '2', 'Tab');
  await page.evaluate(() => navigator.clipboard.writeText('lamp\t5\r\nrug\tmany\r\n'));
  await press(page, 'ControlOrMeta+v');

  await button(page, '1 bad cell').click();
  await expect(page.getByRole('status', { name: 'Cell' })).toHaveText(
    'Row 3, quantity: "many" is not a number.',
  );
  await expectAccessible(page);
  await page.keyboard.type('7\n');
  await press(page, 'ArrowUp', 'Alt+ArrowUp', 'Delete', 'ControlOrMeta+z');
  await grid(page).getByRole('rowheader', { name: '3' }).dragTo(column(page, 0).first());
  await expect(column(page, 1)).toHaveText(['5', '2', '7', '']);

  await press(page, 'ControlOrMeta+Enter');
  await expect(resultColumn(page, 1)).toHaveText(['lamp', '=mug', 'rug']);
  await tab(page, 'Table').click();
  await button(page, 'Export').click();
  const saved = page.waitForEvent('download');
  await page.getByRole('group', { name: 'Download the table' }).getByText('CSV').click();
  expect(await readFile(await (await saved).path(), 'utf8')).toBe(
    "item,stock\nlamp,5\n'=mug,2\nrug,7\n",
  );
});

test('a file of 50,000 rows becomes a table that scrolls, takes an edit and runs', async ({
  page,
}) => {
  const lines = Array.from({ length: 50_000 }, (_, n) => `${n};1,5;01/02/2024`);
  await open(page, '/?example=taxi-rides');
  await write(page, 'Query', 'SELECT SUM(price), MIN(sold_on) FROM sales_2024');
  await openData(page);
  await chooseFile(page, 'Sales 2024.csv', ['ID;Price;Sold on', ...lines].join('\r\n'));
  await button(page, 'Day first').click();
  await expect(page.getByRole('region', { name: 'Added to the schema' })).toContainText(
    'sold_on DATE',
  );
  await button(page, 'Import 50,000 rows').click();

  await column(page, 1).first().click();
  await press(page, 'ControlOrMeta+ArrowDown', 'ArrowUp');
  await expect(grid(page).getByRole('rowheader', { name: '50000' })).toBeInViewport();
  expect(await grid(page).getByRole('row').count()).toBeLessThan(60);
  await page.keyboard.type('2.5');
  await press(page, 'ControlOrMeta+Enter');
  await expect(resultColumn(page, 1)).toHaveText(['75001.0']);
  await expect(resultColumn(page, 2)).toHaveText(['2024-02-01']);
});

test('a German sheet is imported with one marked cell, and takes pasted and typed rows', async ({
  page,
  context,
}) => {
  await context.grantPermissions(['clipboard-read', 'clipboard-write']);
  const paste = async (text: string): Promise<void> => {
    await page.evaluate((copied) => navigator.clipboard.writeText(copied), text);
    await press(page, 'ControlOrMeta+v');
  };
  await open(page, '/?example=inventory');
  await openData(page);
  await chooseFile(
    page,
    'umsatz.csv',
    'Datum;Ort;Menge;Umsatz\n17.01.2024;Köln;5;1.234,50\n18.01.2024;Ulm;7;19,99\n18.01.2024;Jena;2;12,5O\nGesamtergebnis;;14;1.254,49\n',
  );
  await expect(page.getByRole('dialog')).toContainText('Line 5 looks like a row of totals');
  await expect(page.getByRole('dialog')).toContainText('umsatz DECIMAL(10, 2)');
  await expectAccessible(page);
  await button(page, 'Import 3 rows').click();
  await button(page, '1 bad cell').click();
  await page.keyboard.type('12,50\n');

  await press(page, 'Home');
  await paste('19.01.2024\tBonn\t1.000\t1.200\r\n');
  await expect(page.getByRole('dialog')).toContainText('Does "1.000" mean 1 or 1000?');
  await expectAccessible(page);
  await button(page, '1000').click();
  await expect(column(page, 0).nth(3)).toHaveText('2024-01-19');
  await expect(column(page, 2)).toHaveText(['5', '7', '2', '1000', '']);
  await expect(column(page, 3)).toHaveText(['1234.50', '19.99', '12.50', '1200.00', '']);

  await column(page, 1).first().click();
  await page.keyboard.type('Düsseld');
  await page.reload();
  await openData(page);
  await page.getByRole('combobox', { name: 'Table' }).selectOption('umsatz');
  await expect(column(page, 1).first()).toHaveText('Düsseld');
});

test('a first import goes to the declared table, and a changed type offers to convert', async ({
  page,
}) => {
  await open(page, '/?example=inventory');
  await write(page, 'Schema', 'CREATE TABLE fees (fee STRING, note STRING);');
  await expect(page).toHaveURL(/\/$/);
  await page.reload();
  await openData(page);
  await chooseFile(page, 'fees.csv', 'Fee;Note\n1.200;a\n2,5;b\n');
  await expect(page.getByRole('combobox', { name: 'Into' })).toHaveValue('fees');
  await button(page, 'Import 2 rows').click();
  await expect(column(page, 0)).toHaveText(['1.200', '2,5', '']);

  await tab(page, 'Schema').click();
  await write(page, 'Schema', 'CREATE TABLE fees (fee DECIMAL(8, 2), note STRING);');
  await openData(page);
  await page.getByRole('combobox', { name: 'Table' }).selectOption('fees');
  await button(page, 'Convert the column').click();
  await button(page, '1200').click();
  await expect(column(page, 0)).toHaveText(['1200.00', '2.50', '']);
  await press(page, 'ControlOrMeta+z');
  await expect(column(page, 0)).toHaveText(['1.200', '2,5', '']);
});

test('one click freezes a generator’s rows', async ({ page }) => {
  await open(page, '/?example=tumble');
  await openData(page);
  await button(page, 'Freeze generated rows').click();
  await expect(page.getByText('200 rows', { exact: true })).toBeVisible();
  await press(page, 'ControlOrMeta+Delete', 'ControlOrMeta+Enter');
  await expect(resultColumn(page, 3).first()).toHaveText('28');
});

test('two people edit one row at once, while a viewer only watches', async ({
  api,
  page,
  newPage,
}) => {
  const { body: room } = await api.post<Record<string, string>>('/api/rooms', {
    example: 'inventory',
  });
  const [ben, viewer] = [await newPage(), await newPage()];
  for (const [person, token] of [
    [page, room.hostToken],
    [ben, room.editToken],
    [viewer, room.viewToken],
  ] as const) {
    await open(person, `/r/${room.id}#${token}`);
    await openData(person);
  }
  await column(page, 0).first().click();
  await page.keyboard.type('chair');
  await column(ben, 1).first().click();
  await ben.keyboard.type('99\n');
  await press(ben, 'ArrowUp', 'Alt+ArrowDown');
  await expect(column(page, 1).nth(1)).toHaveText('99');
  await press(page, 'Enter');

  await column(viewer, 0).first().click();
  await press(viewer, 'Delete');
  await expect(column(viewer, 0)).toHaveText(['kettle', 'chair', 'lamp', 'rug', 'kettle', 'lamp']);
  await press(page, 'ControlOrMeta+z');
  await expect(grid(ben).locator('[data-row="1"]')).toHaveText(/lamp\s*99/);
});
