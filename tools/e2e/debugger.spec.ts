import type { Page } from '@playwright/test';
import { isolatedStores, sharedStack, spawnServer } from '@streamfiddle/testing';
import { expect, expectAccessible, test } from './fixtures';
import { inviteLink, peopleButton, PHONE } from './room';
import { button, editor, open, resultColumn, resultRows, runStatus, tab } from './workspace';

const trail = (page: Page) => page.getByRole('region', { name: 'Trail' });
const path = (page: Page) => trail(page).getByRole('list', { name: 'Path' });
const madeOf = (page: Page) => trail(page).getByRole('list', { name: 'Made of' }).locator('.name');
const operator = (page: Page) => page.getByRole('region', { name: 'Chosen operator' });
const held = (page: Page, section: RegExp) =>
  operator(page).getByRole('table', { name: section }).locator('tbody tr');
const slider = (page: Page) => page.getByRole('slider', { name: 'Step' });

async function runMissingRevenue(page: Page): Promise<void> {
  await open(page, '/?example=missing-revenue');
  await button(page, 'Run').click();
  await expect(runStatus(page)).toContainText('Finished');
  await expect(resultColumn(page, 2)).toHaveText(['85', '40']);
}

test('a NULL, a late row and an expired key are each found in a few clicks', async ({ page }) => {
  await runMissingRevenue(page);
  await resultRows(page).first().click();
  await expect(madeOf(page)).toHaveText(['customers #2', 'orders #1', 'orders #2', 'orders #7']);
  const follow = (event: string) =>
    trail(page).getByRole('button', { name: event }).first().click();

  await follow('orders #5');
  await expect(path(page)).toContainText(/filtered.*status <> 'cancelled'.*NULL/s);
  await button(page, 'Back').click();

  await follow('orders #4');
  await expect(path(page)).toContainText(/Window aggregate.*late/s);
  await button(page, 'Back').click();

  await follow('orders #6');
  await expect(path(page)).toContainText(/join.*no match.*TTL of 2 h/s);
  await follow('customers #1');
  await path(page).getByRole('button', { name: /join/ }).click();
  await expect(held(page, /Right/).filter({ hasText: 'cho' })).toContainText('expired');
  await expect(editor(page, 'Query').locator('.cm-lit').first()).toBeVisible();
  await expectAccessible(page);
});

test('a row lights its events, and the SQL and the plan lead to each other', async ({ page }) => {
  await runMissingRevenue(page);
  await page.getByRole('group', { name: 'Table rows' }).press('Enter');
  await page.keyboard.press('ArrowDown');
  await expect(madeOf(page)).toHaveText(['customers #3', 'orders #3']);
  await button(page, 'Show in Data').click();
  await page.getByRole('combobox', { name: 'Table' }).selectOption('orders');
  await expect(page.getByRole('grid').locator('.lit').getByRole('rowheader')).toHaveText(['3']);
  await tab(page, 'Timeline').click();
  await expect(page.locator('.steps .lit .lane')).toHaveText(['customers #3', 'orders #3']);
  await button(page, 'Follow row 4: late').click();
  await expect(path(page)).toContainText('late');
  await expectAccessible(page);
  await button(page, 'Close the trail').click();

  await page.getByTitle('Show the rows of spending at this step').click();
  await expect(resultColumn(page, 1)).toHaveText(['ada', 'ben', 'cho', 'ada']);
  await slider(page).fill('6');
  await expect(resultColumn(page, 1)).toHaveText(['ada']);
  await editor(page, 'Query').getByText('=').click();
  await expect(operator(page)).toContainText('Inner join');
  await button(page, 'Run located').click();
  await expect(page.getByText('Only located')).toBeVisible();
  await expect(resultColumn(page, 2)).toHaveText(['50', '40', '35']);
});

test('a phone follows a room through the debugger, and a link replays it with no worker', async ({
  page,
  newPage,
}) => {
  await runMissingRevenue(page);
  await button(page, 'Share').click();
  const link = await page.getByRole('textbox', { name: 'Link' }).inputValue();
  await page.keyboard.press('Escape');

  await button(page, 'Invite').click();
  const phone = await newPage(PHONE);
  await open(phone, await inviteLink(page, 'Watch'));
  await page.keyboard.press('Escape');
  await peopleButton(page).click();
  await button(page, 'Bring everyone along').click();
  await page.keyboard.press('Escape');
  await page.getByRole('button', { name: /left out/ }).click();
  await trail(page).getByRole('button', { name: 'customers #1' }).click();
  await path(page).getByRole('button', { name: /join/ }).click();
  await expect(path(phone)).toContainText('expired');
  await expect(held(phone, /Right/).filter({ hasText: 'cho' })).toContainText('expired');
  expect(await phone.evaluate(() => document.documentElement.scrollWidth)).toBe(390);

  const empty = await isolatedStores();
  const server = await spawnServer({ stores: { ...sharedStack(), redisUrl: empty.redisUrl } });
  try {
    const reader = await newPage();
    await open(reader, server.url + new URL(link).pathname.replace('/f/', '/embed/'));
    await resultRows(reader).last().click();
    await expect(madeOf(reader)).toHaveText(['customers #3', 'orders #3']);
    await tab(reader, 'Plan').click();
    await reader.getByRole('button', { name: /^Inner join/ }).click();
    await expect(held(reader, /Right/)).toHaveText([/ada/, /ben/]);
  } finally {
    await server.close();
    await empty.close();
  }
});

test('a learner sets a TTL, lets an hour pass, and sees why a row goes missing', async ({
  page,
}) => {
  await open(page, '/learn/joins/a-join-that-forgets');
  await editor(page, 'Query').press('ControlOrMeta+Home');
  for (const key of ['Delete', 'Delete']) await page.keyboard.press(key);
  await button(page, 'Run').click();
  await expect(held(page, /Left/)).toHaveText(Array(4).fill(/in 45 min/));
  await slider(page).fill('2');
  await expect(operator(page)).toContainText('Holds 2 rows');

  await button(page, 'Let time pass').click();
  await button(page, '1 hour').click();
  await expect(operator(page)).toContainText('this step: 7 expired');
  await button(page, 'Send event').click();
  await page.getByLabel('Into').selectOption('payments');
  await page.getByRole('textbox', { name: 'order_id' }).fill('3');
  await button(page, 'Send to payments').click();
  await expect(operator(page)).toContainText('Holds 1 row');
  await page.keyboard.press('Escape');
  await button(page, 'Follow').click();
  await expect(path(page)).toContainText(/no match.*TTL of 45 min.*orders #3/s);

  await button(page, 'Keep as data').click();
  await button(page, 'Run').click();
  await expect(trail(page)).toBeHidden();
  await tab(page, 'Timeline').click();
  await expect(page.locator('.steps > li').nth(7)).toContainText('1 hour later');
  await expect(page.locator('.steps > li')).toHaveCount(9);
  await expect(page.locator('.steps .sent')).toHaveCount(0);
  await expect(page.locator('[data-output]')).toHaveCount(3);
  await button(page, 'Stop').click();
});
