import type { Locator, Page } from '@playwright/test';
import type { CreatedRoom } from '@streamfiddle/core/rooms';
import { expect, expectAccessible, test } from './fixtures';
import { expectQuery } from './room';
import { button, editor, resultRows, tab, write } from './workspace';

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
    await expect(rules(viewer)).toContainText(/First three\s+0 alerts/);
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

test('two editors share a rule, and nothing that they do to the stream is lost', async ({
  page,
  newPage,
  request,
}) => {
  const clicks = 'CREATE TABLE clicks (n INT);';
  const schema = `CREATE TABLE other (m INT);\n${clicks}`;
  const numbers = Array.from({ length: 700 }, (_, index) => 1001 + index);
  const data = { clicks: ['n', ...numbers].join('\n') };
  const made = await request.post('/api/rooms', { data: { schema, query: '', data } });
  const { id, editToken } = (await made.json()) as CreatedRoom;
  const call = (method: string, rest: string, body: object): Promise<unknown> =>
    request.fetch(`/api/rooms/${id}/${rest}`, {
      method,
      data: body,
      headers: { authorization: `Bearer ${editToken}` },
    });
  const other = await newPage();

  await test.step('both tables are offered on a first visit', async () => {
    await page.goto(`/r/${id}#${editToken}`);
    await page.getByRole('radio', { name: 'Live' }).click();
    await button(page, 'Stream clicks').click();
    await expect(streamStatus(page)).toHaveText('Flowing');
    await call('PUT', 'stream', { eventsPerSecond: 5000 });
    for (const name of ['Spare', 'All'])
      await call('POST', 'rules', { name, sql: 'SELECT n FROM clicks', from: 'start' });
    await other.goto(`/r/${id}#${editToken}`);
    await expect(rules(other)).toContainText(/All\s+700 alerts/);
  });

  await test.step('a double-click deletes one rule, whose SQL can be had back', async () => {
    await button(page, 'Delete Spare').dblclick({ delay: 120 });
    await button(page, 'Add rule').click();
    await button(page, 'Deleted rules').click();
    await page.getByRole('menuitem', { name: /^Spare/ }).click();
    await page.keyboard.press('Escape');
    await expect(page.getByRole('dialog')).toBeHidden();
    await button(page, 'Add rule').click();
    await expectQuery(page, 'SELECT n FROM clicks');
    await button(page, 'Cancel').click();
    await expect(rules(page).getByRole('listitem')).toHaveText([/All alerts/, /All\s+700/]);
  });

  await test.step('the filter finds an alert that the feed no longer holds', async () => {
    await page.getByRole('searchbox').fill('1001');
    await expect(alerts(page)).toHaveText([/n 1001/]);
    await page.getByRole('searchbox').clear();
  });

  await test.step('edits merge, and outlast Escape', async () => {
    for (const each of [page, other]) await button(each, 'Edit All').click();
    await editor(other, 'Query').press('ControlOrMeta+End');
    await other.keyboard.insertText(' WHERE n > 1690');
    await editor(page, 'Query').press('ControlOrMeta+Home');
    await page.keyboard.insertText('-- Ana\n');
    await button(other, 'Cancel').press('Escape');
    await expect(rules(other)).toContainText('Has edits that are not saved');
    await expectQuery(page, '-- Ana\nSELECT n FROM clicks WHERE n > 1690');
  });

  await test.step('a save that restarts the stream asks first, and is undone whole', async () => {
    await other.getByRole('radio', { name: 'Fiddle' }).click();
    await write(other, 'Schema', schema.replace('n INT', 'n INT, twice AS n * 2'));
    await expect(async () => {
      const room = await request.get(`/api/rooms/${id}`, {
        headers: { authorization: `Bearer ${editToken}` },
      });
      expect(await room.text()).toContain('twice');
    }).toPass();
    await button(page, 'Save').click();
    await expect(page.getByRole('dialog', { name: 'Start the stream over?' })).toContainText(
      '700 alerts of “All”',
    );
    await expectAccessible(page);
    await button(page, 'Start over').click();
    await expect(other.getByText(/started the stream and its rules over/)).toBeVisible();
    await other.getByRole('radio', { name: 'Live' }).click();
    await expect(rules(other)).toContainText(/All\s+10 alerts/);
    await button(other, 'Undo').click();
    await expect(rules(page)).toContainText(/All\s+700 alerts/);
  });

  await test.step('alerts that another person clears do not return to a scrolled list', async () => {
    await alerts(page).nth(60).scrollIntoViewIfNeeded();
    await button(other, 'Clear').click();
    await expect(rules(page)).toContainText(/All\s+0 alerts/);
    await call('POST', 'stream/events', { values: [7] });
    await expect(alerts(page)).toHaveText([/n 7/]);
  });
});
