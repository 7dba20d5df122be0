import { provideFlink } from '@streamfiddle/testing';
import { expect, expectAccessible, test } from './fixtures';
import { button, open, resultColumn, runStatus, tab, write } from './workspace';

test.beforeAll(async () => {
  test.setTimeout(600_000);
  await provideFlink('1.20');
});

test('a script for 1.20 is told so, is compared, and runs after a switch', async ({ page }) => {
  await open(page);
  await write(
    page,
    'Schema',
    "CREATE TABLE people (id INT PRIMARY KEY NOT ENFORCED, name STRING) WITH ('changelog.mode' = 'upsert');",
  );
  await write(page, 'Query', "INSERT INTO people VALUES (1, 'Ada'), (1, 'Bo');\nTABLE people;");
  await button(page, 'Run').click();
  await expect(page.getByText('This statement runs on Flink 1.20.')).toBeVisible({
    timeout: 60_000,
  });

  await button(page, 'Compare versions').click();
  await expect(page.getByText('It fails on Flink 2.3.0, and not on 1.20.4.')).toBeVisible();
  await expectAccessible(page);

  await button(page, 'Switch to 1.20').click();
  await expect(button(page, 'Flink 1.20')).toBeVisible();
  await tab(page, 'Table').click();
  await expect(resultColumn(page, 2)).toHaveText(['Bo']);
  await expect(runStatus(page)).toContainText('Finished');

  await write(
    page,
    'Query',
    `SELECT n FROM (SELECT n, ROW_NUMBER() OVER (ORDER BY n) AS place
      FROM (VALUES 2, 1) AS t (n)) WHERE place = 1`,
  );
  await button(page, 'Flink 1.20').click();
  await page.getByRole('menuitem', { name: 'Compare versions' }).click();
  await expect(page.getByText('Different: final rows, changelog and plan.')).toBeVisible();
  await page.getByRole('radio', { name: 'Plans' }).click();
  await expect(page.getByRole('listitem').filter({ hasText: 'Rank(' })).toContainText([
    /Flink 1.20.*-U \+U/,
    /Flink 2.3.*→ \+I$/,
  ]);
});
