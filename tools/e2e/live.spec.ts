import type { Locator, Page } from '@playwright/test';
import { expect, expectAccessible, test } from './fixtures';
import { button, resultRows, tab, write } from './workspace';

function rules(page: Page): Locator {
  return page.getByRole('list', { name: 'Rules' });
}

function alerts(page: Page): Locator {
  return page.getByRole('list', { name: 'Alerts' }).getByRole('listitem');
}

function streamStatus(page: Page): Locator {
  return page.getByRole('status', { name: 'Stream status' });
}

test('rules come and go on a live stream, and a second browser sees each change', async ({
  page,
  newPage,
}) => {
  await page.goto('/?example=fraud-rules');
  await expect(streamStatus(page)).toHaveText('Flowing');
  await expect(page).toHaveURL(/\/r\/.+#/);
  const viewer = await newPage();
  await viewer.goto(page.url());
  await expect(rules(viewer).getByRole('listitem')).toHaveCount(2);
  await expect(button(viewer, 'Add rule')).toBeHidden();

  await test.step('change the speed', async () => {
    await page.getByRole('slider', { name: 'Speed' }).fill('5');
    await expect(viewer.getByText('50/s')).toBeVisible();
  });

  await test.step('add a rule from a preset, changed', async () => {
    await button(page, 'Add rule').click();
    await page.getByRole('group', { name: 'Presets' }).getByRole('button').first().click();
    await expect(page.getByRole('dialog')).toContainText('paymentAmount');
    await page.getByLabel('Name').fill('First three');
    await page.getByRole('radio', { name: 'The oldest event kept' }).click();
    await write(page, 'Query', 'SELECT transactionId FROM source_table WHERE transactionId <= 3');
    await expectAccessible(page);
    await button(page, 'Add').click();
    await expect(rules(viewer)).toContainText(/First three\s+3 alerts/);
    await viewer.getByRole('searchbox').fill('first three');
    await expect(alerts(viewer)).toContainText([
      'transactionId 3',
      'transactionId 2',
      'transactionId 1',
    ]);
  });

  await test.step('pause, and look at one rule', async () => {
    await button(page, 'Pause').click();
    await expect(streamStatus(viewer)).toHaveText('Paused');
    await expectAccessible(page);
    await rules(page)
      .getByRole('button', { name: /^First three/ })
      .click();
    await tab(page, 'Changelog').click();
    await expect(resultRows(page)).toHaveCount(3);
    await button(page, 'All alerts').click();
  });

  await test.step('clear', async () => {
    await button(page, 'Clear').click();
    await expect(alerts(viewer)).toHaveCount(0);
  });

  await test.step('a broken rule shows its error, and can be deleted', async () => {
    await button(page, 'Edit First three').click();
    await write(page, 'Query', 'SELECT nope FROM source_table');
    await button(page, 'Save').click();
    await expect(rules(viewer)).toContainText('nope');
    await button(page, 'Delete First three').click();
    await expect(rules(viewer).getByRole('listitem')).toHaveCount(2);
  });
});
