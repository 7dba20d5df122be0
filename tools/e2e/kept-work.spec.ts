import type { Page } from '@playwright/test';
import { expect, test } from './fixtures';
import { expectQuery, peopleButton, PHONE, rename, typeAtEnd } from './room';
import { button, editor, open, resultColumn, runStatus, tab, write } from './workspace';

async function openExample(page: Page, name: string): Promise<void> {
  await button(page, 'Examples').click();
  await page.getByRole('menuitem', { name, exact: true }).click();
}

async function undo(page: Page): Promise<void> {
  await editor(page, 'Query').focus();
  await page.keyboard.press('ControlOrMeta+z');
}

const saved = (page: Page) => expect(page.getByText('Saved', { exact: true })).toBeVisible();

test('alone, own work outlasts pastes, examples and Undo', async ({ page }) => {
  const script = 'CREATE TABLE clicks (visitor STRING, page STRING, ts TIMESTAMP(3));';
  await open(page);

  await test.step('an example’s rows go with its SQL, and come back with it', async () => {
    await write(page, 'Schema', script);
    await expect(page.getByText('rows for clicks were removed with its SQL')).toBeVisible();
    await page.keyboard.press('ControlOrMeta+z');
    await write(page, 'Query', 'SELECT COUNT(*) AS mine FROM clicks');
    await button(page, 'Run').click();
    await expect(resultColumn(page, 1)).toHaveText(['9']);
  });

  await test.step('Undo takes an example back whole, and deleted rows after a change of tab', async () => {
    const rows = page.getByRole('grid').locator('[data-column="0"]');
    await tab(page, 'Data').click();
    await rows.first().click();
    await page.keyboard.press('ControlOrMeta+Delete');
    await expect(rows.first()).toHaveText('ben');
    await tab(page, 'Schema').click();
    await openExample(page, 'Hopping windows');
    await expect(editor(page, 'Query')).toContainText('HOP(');
    await undo(page);
    await expectQuery(page, 'SELECT COUNT(*) AS mine FROM clicks');
    await expect(editor(page, 'Schema')).toContainText('CREATE TABLE clicks');
    await tab(page, 'Data').click();
    await rows.first().click();
    await page.keyboard.press('ControlOrMeta+z');
    await expect(rows.first()).toHaveText('ana');
  });

  await test.step('examples that are only tried take one place in Recent', async () => {
    for (const name of ['Hopping windows', 'Clicks per ten seconds', 'Blank fiddle']) {
      await openExample(page, name);
      await page.getByRole('radio', { name: 'Batch' }).click();
    }
    await button(page, 'Recent').click();
    await expect(page.getByRole('menuitem')).toHaveCount(2);
    await page.getByRole('menuitem', { name: 'mine' }).click();
    await expectQuery(page, 'SELECT COUNT(*) AS mine FROM clicks');
  });
});

test('an edit in an embed comes along its link', async ({ page, newPage, api }) => {
  const { body } = await api.post('/api/fiddles', { query: 'SELECT 1 AS embedded' });
  await open(page, `/embed/${body.shortCode}`);
  await typeAtEnd(page, ', 2 AS édité');
  const link = await page.getByRole('link', { name: 'Open in Streamfiddle' }).getAttribute('href');
  const site = await newPage();
  await open(site, link!);
  await expectQuery(site, 'SELECT 1 AS embedded, 2 AS édité');
  await site.reload();
  await expectQuery(site, 'SELECT 1 AS embedded, 2 AS édité');
});

test('in a room, replacing is kept, told and locked, and each state is said', async ({
  page: host,
  newPage,
  api,
}) => {
  const { body: room } = await api.post('/api/rooms', { query: 'SELECT 1' });
  const versions = async () =>
    (await api.get(`/api/rooms/${room.id}/versions`, { token: room.hostToken })).body;
  const watchTab = await newPage();
  const requested: string[] = [];
  watchTab.on('request', (request) => requested.push(request.url()));
  watchTab.on('websocket', (socket) => requested.push(socket.url()));
  await Promise.all([
    open(host, `/r/${room.id}#${room.hostToken}`),
    open(watchTab, `/r/${room.id}#${room.viewToken}`),
  ]);
  await expect(peopleButton(host)).toHaveAccessibleName('2 people');
  const editTab = await watchTab.context().newPage();
  await open(editTab, `/r/${room.id}#${room.editToken}`);
  await rename(editTab, 'Ed');
  const lock = async (): Promise<void> => {
    await peopleButton(host).click();
    await host.getByRole('switch', { name: 'Lock editing' }).click();
  };

  await test.step('Blank keeps the text, and its Undo is refused while locked', async () => {
    await typeAtEnd(host, ' -- never run');
    await expectQuery(editTab, 'SELECT 1 -- never run');
    await openExample(editTab, 'Blank fiddle');
    await expect(host.getByText('Ed opened a blank fiddle')).toBeVisible();
    await lock();
    await expect(editTab.getByText('The host has locked editing')).toBeVisible();
    await button(editTab, 'Undo').click();
    await expect(editTab.getByText('Not undone. Editing is locked.')).toBeVisible();
    await host.keyboard.press('Escape');
    await typeAtEnd(host, "SELECT 'host'");
    await button(host, 'Unlock').click();
    await expect(button(editTab, 'Run')).toBeEnabled();
    await undo(editTab);
    await expect(button(editTab, 'Undo anyway')).toBeVisible();
    await expectQuery(editTab, "SELECT 'host'");
  });

  await test.step('History says that it is offline, and then opens; Restore acts once', async () => {
    await watchTab.context().setOffline(true);
    await button(editTab, 'History').click();
    await expect(editTab.getByText('That part of the page has not loaded')).toBeVisible();
    await watchTab.context().setOffline(false);
    await saved(editTab);
    await button(editTab, 'History').click();
    await button(editTab, 'Restore version 1').dblclick();
    await expectQuery(host, 'SELECT 1 -- never run');
    expect((await versions()).map(({ excerpt }) => excerpt)).toEqual([
      "SELECT 'host'",
      'SELECT 1 -- never run',
    ]);
  });

  await test.step('masking empties the others’ Undo too', async () => {
    await api.delete(`/api/rooms/${room.id}/secrets`, { token: room.hostToken });
    await expect(editTab.getByText('Undo was emptied')).toBeVisible();
    await undo(editTab);
    await typeAtEnd(editTab, '!');
    await expectQuery(host, 'SELECT 1 -- never run!');
  });

  await test.step('a Lock that fails says so', async () => {
    await host.route('**/lock', (route) => route.abort(), { times: 1 });
    await lock();
    await expect(host.getByRole('alert')).toContainText('The room is not locked.');
    await host.keyboard.press('Escape');
  });

  await test.step('a browser is one person, removed whole, whose run does not go on running', async () => {
    const endless =
      "CREATE TABLE t (n INT) WITH ('connector' = 'datagen', 'rows-per-second' = '2')";
    await write(editTab, 'Query', `${endless}; SELECT n FROM t`);
    await button(editTab, 'Run').click();
    await expect(runStatus(editTab)).toContainText('Running');
    await expect(peopleButton(host)).toHaveAccessibleName('2 people');
    await peopleButton(host).click();
    await host.getByRole('button', { name: /^Remove ./ }).click();
    await button(host, 'Remove').click();
    for (const page of [editTab, watchTab]) {
      await expect(page.getByText('You are no longer in this room')).toBeVisible();
      await expect(runStatus(page)).not.toContainText('Running');
    }
    await host.keyboard.press('Escape');
    await button(host, 'Stop').click();
  });

  expect(requested.filter((url) => url.includes('/yjs/'))).not.toEqual([]);
  expect(
    requested.filter((url) => /token|view-|edit-\w{12}/.test(url) && !url.includes('/_app/')),
  ).toEqual([]);
});

test('edits that a room did not get are sent after its page is left', async ({ newPage, api }) => {
  const { body: room } = await api.post('/api/rooms', { query: 'SELECT 1' });
  const page = await newPage(PHONE);
  let reachable = true;
  const sockets: { close(): Promise<void> }[] = [];
  await page.routeWebSocket(/\/yjs\//, (socket) => {
    if (reachable) sockets.push(socket.connectToServer());
    else void socket.close();
  });
  await open(page, `/r/${room.id}#${room.hostToken}`);

  await button(page, 'More').click();
  await page.getByRole('menuitem', { name: 'Invite' }).click();
  await button(page, 'Renew this link…').click();
  await expect(button(page, 'Renew')).toBeInViewport({ ratio: 1 });
  await page.keyboard.press('Escape');

  reachable = false;
  await Promise.all(sockets.map((socket) => socket.close()));
  await expect(page.getByText('Your edits are kept in this browser')).toBeVisible();
  await typeAtEnd(page, ' -- unsent');
  await page.getByRole('link', { name: 'Streamfiddle' }).click();
  await expect(button(page, 'Invite')).toBeVisible();
  await page.reload();
  reachable = true;
  const query = async () =>
    (await api.get(`/api/rooms/${room.id}`, { token: room.hostToken })).body.query;
  await expect.poll(query).toBe('SELECT 1 -- unsent');
});
