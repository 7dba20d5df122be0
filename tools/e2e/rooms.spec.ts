import { freePort, spawnServer } from '@streamfiddle/testing';
import { expect, expectAccessible, test } from './fixtures';
import { expectQuery, inviteLink, peopleButton, PHONE, rename, typeAtEnd } from './room';
import { button, editor, open, resultColumn, runStatus, tab, write } from './workspace';

const TICKS = `CREATE TABLE ticks (
  id INT,
  ts AS TIMESTAMPADD(SECOND, id, TIMESTAMP '2024-01-01 00:00:00.000'),
  WATERMARK FOR ts AS ts - INTERVAL '5' SECOND
) WITH (
  'connector' = 'datagen', 'fields.id.kind' = 'sequence',
  'fields.id.start' = '1', 'fields.id.end' = '200'
)`;
const TUMBLE = `SELECT window_start, COUNT(*) AS n
FROM TABLE(TUMBLE(TABLE ticks, DESCRIPTOR(ts), INTERVAL '30' SECOND))
GROUP BY window_start, window_end`;
const COUNTS = ['29', '30', '30', '30', '30', '30', '21'];
const MARKUP = '<img src=x onerror=alert(1)>';

test('two people write a fiddle, see one job, and lose nothing to a restart', async ({
  page: ann,
  newPage,
  api,
}) => {
  const port = await freePort();
  let server = await spawnServer({ port });
  try {
    await open(ann, server.url);
    await write(ann, 'Schema', TICKS);
    await button(ann, 'Invite').click();
    await expect(ann.getByRole('img', { name: 'QR code of the link' })).toBeVisible();
    const link = await inviteLink(ann, 'Edit');
    const [, id, token] = /\/r\/(\w+)#(\w+)$/.exec(link)!;
    await ann.keyboard.press('Escape');

    const bob = await newPage();
    await open(bob, link);
    await rename(bob, 'Bob');
    await expect(button(bob, 'Run')).toBeEnabled();
    await write(bob, 'Query', TUMBLE);
    await expectQuery(ann, TUMBLE);
    await expect(ann.locator('.cm-ySelectionInfo')).toHaveText('Bob');

    await button(bob, 'Run').click();
    for (const page of [ann, bob]) await expect(resultColumn(page, 2)).toHaveText(COUNTS);
    await expect(ann.getByText('Run by Bob')).toBeVisible();
    const { body: versions } = await api.get(`/api/rooms/${id}/versions`, { token });
    expect(versions).toHaveLength(1);
    const log = await api.events(versions[0].runId);
    expect(log.filter(({ type }) => type === 'job')).toHaveLength(1);

    await typeAtEnd(ann, ' -- saved');
    await expect(ann.getByText('Saved', { exact: true })).toBeVisible();
    await server.kill('SIGKILL');
    await expect(bob.getByText('Your edits are kept in this browser')).toBeVisible();
    await typeAtEnd(bob, ', offline');
    await expect(bob.getByText('Offline', { exact: true })).toBeVisible();
    const bookmark = bob.url();
    await Promise.all([ann.goto('about:blank'), bob.goto('about:blank')]);

    server = await spawnServer({ port });
    const newcomer = await newPage();
    await open(newcomer, link);
    await expectQuery(newcomer, `${TUMBLE} -- saved`);
    await expect(resultColumn(newcomer, 2)).toHaveText(COUNTS);
    await open(bob, bookmark);
    await expectQuery(newcomer, `${TUMBLE} -- saved, offline`);
    await expect(bob.getByText('Saved', { exact: true })).toBeVisible();
  } finally {
    await server.close();
  }
});

test('a host teaches an editor and a viewer on a phone', async ({ page: host, newPage, api }) => {
  const notes = Array.from({ length: 80 }, (_, line) => `-- note ${line + 1}\n`).join('');
  const { body: room } = await api.post('/api/rooms', {
    schema: `${notes}CREATE TABLE t (n INT) WITH ('connector' = 'kafka')`,
    query: 'SELECT SUM(n) FROM t',
    data: { t: 'n\n1\n2\n4' },
  });
  const [pupil, viewer] = await Promise.all([newPage(), newPage(PHONE)]);
  await Promise.all([
    open(host, `/r/${room.id}#${room.hostToken}`),
    open(pupil, `/r/${room.id}#${room.editToken}`),
    open(viewer, `/r/${room.id}#${room.viewToken}`),
  ]);
  await expect(peopleButton(host)).toHaveAccessibleName('3 people');
  await expect(host).toHaveURL(`/r/${room.id}#${room.viewToken}`);
  await Promise.all([rename(host, 'Hana'), rename(pupil, MARKUP)]);

  await test.step('the viewer cannot edit or run', async () => {
    await expect(viewer.getByText('Watching')).toBeVisible();
    await expect(button(viewer, 'Run')).toBeHidden();
    await editor(viewer, 'Query').focus();
    await viewer.keyboard.insertText('DROP');
    await expectQuery(viewer, 'SELECT SUM(n) FROM t');
  });

  await test.step('undo takes back only your own edits', async () => {
    await typeAtEnd(host, ' -- host');
    await expectQuery(pupil, 'SELECT SUM(n) FROM t -- host');
    await typeAtEnd(pupil, ' -- pupil');
    await expectQuery(host, 'SELECT SUM(n) FROM t -- host -- pupil');
    await host.keyboard.press('ControlOrMeta+z');
    await expectQuery(viewer, 'SELECT SUM(n) FROM t -- pupil');
  });

  await test.step('all see the run, and a name with markup as text', async () => {
    await button(pupil, 'Run').click();
    for (const page of [host, pupil, viewer]) {
      await expect(resultColumn(page, 1)).toHaveText(['7']);
      await expect(page.getByText(`Run by ${MARKUP}`)).toBeVisible();
    }
    await expect(host.locator('.cm-ySelectionInfo', { hasText: MARKUP })).toHaveCount(1);
    await expect(host.locator('img[src=x]')).toHaveCount(0);
  });

  await test.step('the host brings everyone along: panel, scroll, tab and step', async () => {
    await peopleButton(host).click();
    await button(host, 'Bring everyone along').click();
    await expect(host.getByText('2 people follow you')).toBeVisible();
    await expectAccessible(host);
    await host.keyboard.press('Escape');
    await editor(host, 'Schema').focus();
    await host.keyboard.press('ControlOrMeta+End');
    await expect(viewer.getByText('-- note 77')).toBeInViewport();
    await button(host, 'Back to the start').click();
    await button(host, 'Next step').click();
    await expect(resultColumn(viewer, 1)).toHaveText(['1']);
    await tab(host, 'Changelog').click();
    await expect(tab(viewer, 'Changelog')).toHaveAttribute('aria-selected', 'true');
    await expectAccessible(viewer);
    await button(host, 'Expand the results').click();
    await expect(button(viewer, 'Show the editors')).toBeVisible();
    await button(host, 'Show the editors').click();
    await expect(button(viewer, 'Expand the results')).toBeVisible();
    expect(await viewer.evaluate(() => document.documentElement.scrollWidth)).toBe(390);

    await button(pupil, 'Stop following').click();
    await expect(host.getByText('1 person follows you')).toBeVisible();
    await button(host, 'Stop presenting').click();
    await expect(button(viewer, 'Stop following')).toBeHidden();
  });

  await test.step('the host locks the room, then removes the editor', async () => {
    await peopleButton(host).click();
    await host.getByRole('switch', { name: 'Lock editing' }).click();
    await expect(pupil.getByText('The host has locked editing')).toBeVisible();
    await expect(button(pupil, 'Run')).toBeDisabled();
    await button(host, `Remove ${MARKUP}`).click();
    await button(host, 'Remove').click();
    await expect(pupil.getByText('You are no longer in this room')).toBeVisible();
    await pupil.goto(`/r/${room.id}#${room.editToken}`);
    await expect(pupil.getByText('The room did not open')).toBeVisible();
    await expect(peopleButton(viewer)).toHaveAccessibleName('2 people');
  });

  await test.step('the viewer forks the room and edits alone', async () => {
    await button(viewer, 'More').click();
    await viewer.getByRole('menuitem', { name: 'Fork' }).click();
    await expect(peopleButton(viewer)).toHaveAccessibleName('1 person');
    await typeAtEnd(viewer, ', mine');
    await expect(viewer.getByText('Saved', { exact: true })).toBeVisible();
    await expectQuery(viewer, 'SELECT SUM(n) FROM t -- pupil, mine');
    await expectQuery(host, 'SELECT SUM(n) FROM t -- pupil');
  });
});

test('a result that was on show comes along into the new room', async ({ page }) => {
  await open(page);
  await write(page, 'Query', "SELECT 'before' AS s");
  await button(page, 'Run').click();
  await expect(resultColumn(page, 1)).toHaveText(['before']);
  await tab(page, 'Changelog').click();
  await button(page, 'Invite').click();
  await expect(page.getByRole('img', { name: 'QR code of the link' })).toBeVisible();
  await page.keyboard.press('Escape');
  await expect(page.getByText(/^Run by/)).toBeVisible();
  await expect(tab(page, 'Changelog')).toHaveAttribute('aria-selected', 'true');
  await expect(resultColumn(page, 1)).toHaveText(['before']);
});

test('history shows, compares and restores runs', async ({ page, api }) => {
  const { body: room } = await api.post('/api/rooms', { query: "SELECT 'first' AS s" });
  await open(page, `/r/${room.id}#${room.editToken}`);
  await button(page, 'Run').click();
  await expect(runStatus(page)).toContainText('Finished');
  await write(page, 'Query', `SELECT '${MARKUP}' AS s`);
  await button(page, 'Run').click();
  await expect(resultColumn(page, 1)).toHaveText([MARKUP]);

  await button(page, 'History').click();
  const history = page.getByRole('dialog', { name: 'History' });
  await history.getByRole('button', { name: 'Version 1' }).click();
  await expect(history.getByRole('cell')).toHaveText(['first']);
  await history.getByLabel('Compare with').selectOption('version 2');
  await expect(history.getByRole('cell')).toHaveText(['−', 'first', '+', MARKUP]);
  await expect(history.getByText("−SELECT 'first' AS s")).toBeVisible();
  await expectAccessible(page);
  await button(page, 'Restore version 1').click();
  await expectQuery(page, "SELECT 'first' AS s");
  await expect(page.getByText('Edited since')).toBeVisible();
});
