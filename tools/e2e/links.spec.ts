import { readFile } from 'node:fs/promises';
import { createServer } from 'node:http';
import type { Page } from '@playwright/test';
import { isolatedStores, sharedStack, spawnServer } from '@streamfiddle/testing';
import { expect, expectAccessible, test } from './fixtures';
import { expectQuery, typeAtEnd } from './room';
import { button, editor, open, resultColumn, resultRows, runStatus, write } from './workspace';

const MARKUP = '</title></script><img src=x onerror=alert(1)>"';

async function share(page: Page): Promise<string> {
  await button(page, 'Share').click();
  return page.getByRole('textbox', { name: 'Link' }).inputValue();
}

test('a shared link shows its run with Redis emptied and no worker, and markup stays text', async ({
  page,
  context,
  newPage,
}) => {
  const query = `-- ${MARKUP}\nSELECT '${MARKUP}' AS \`<b>\`, ${Date.now()} AS n`;
  await open(page);
  await write(page, 'Query', query);
  await button(page, 'Run').click();
  await expect(runStatus(page)).toContainText('Finished');
  const link = await share(page);
  expect(link).toMatch(/\/f\/\w+$/);
  await expectAccessible(page);

  await context.grantPermissions(['clipboard-read', 'clipboard-write']);
  await button(page, 'Copy as Markdown').click();
  const markdown = await page.evaluate(() => navigator.clipboard.readText());
  expect(markdown).toContain(`\`\`\`sql\n${query}\n\`\`\``);
  expect(markdown).toContain('| \\</title\\>\\</script\\>\\<img src=x');
  const [file] = await Promise.all([
    page.waitForEvent('download'),
    button(page, 'Download .sql').click(),
  ]);
  expect(await readFile(await file.path(), 'utf8')).toContain(`${query};\n`);

  const empty = await isolatedStores();
  const server = await spawnServer({ stores: { ...sharedStack(), redisUrl: empty.redisUrl } });
  try {
    const address = server.url + new URL(link).pathname;
    const crawler = await newPage({ javaScriptEnabled: false });
    await crawler.goto(address);
    await expect(crawler).toHaveTitle(`${MARKUP} · Streamfiddle`);
    await expect(crawler.locator('[property="og:title"]')).toHaveAttribute('content', MARKUP);
    await expect(crawler.locator('img[src=x]')).toHaveCount(0);

    const reader = await newPage();
    await open(reader, address);
    await expect(resultColumn(reader, 1)).toHaveText([MARKUP]);
    await expect(reader.getByRole('columnheader', { name: '<b>' })).toBeVisible();
    await expect(reader.getByText(/A recorded run, on Flink \d/)).toBeVisible();
    await expect(reader.locator('img[src=x]')).toHaveCount(0);

    await typeAtEnd(reader, ' -- mine');
    await expect(reader).toHaveURL(`${server.url}/`);
    await reader.reload();
    await expectQuery(reader, `${query} -- mine`);
    await button(reader, 'Recent').click();
    await reader.getByRole('menuitem', { name: MARKUP }).first().click();
    await expect(reader).toHaveURL(address);
    await expectQuery(reader, query);
  } finally {
    await server.close();
    await empty.close();
  }
});

test('a run that is still going is recorded so far, replays, and a later one gets its own link', async ({
  page,
  api,
}) => {
  await open(page);
  await write(
    page,
    'Schema',
    "CREATE TABLE t (n INT) WITH ('connector' = 'datagen', 'rows-per-second' = '4')",
  );
  await write(page, 'Query', `SELECT n FROM t -- ${Date.now()}`);
  await button(page, 'Run').click();
  await expect(resultRows(page).nth(8)).toBeAttached();
  const first = await share(page);
  await expect(page.getByText('its run so far')).toBeVisible();
  await page.keyboard.press('Escape');
  // Rows come once a second, and the same moment of a run has the same link.
  await expect(resultRows(page).last()).not.toHaveText(await resultRows(page).last().innerText(), {
    useInnerText: true,
  });
  expect(await share(page)).toMatch(`${first}?run=`);
  await page.keyboard.press('Escape');
  await button(page, 'Stop').click();

  const { body: saved } = await api.get(`/api/fiddles/${first.split('/').at(-1)}`);
  const [{ table }] = (await api.awaitRun(saved.runId)).results;
  async function expectRecording(): Promise<void> {
    await expect(runStatus(page)).toContainText('Stopped');
    await page.getByRole('group', { name: 'Table rows' }).press('End');
    await expect(resultRows(page).last()).toHaveText(
      new RegExp(`^${table.length}\\s*${table.at(-1)[0]}\\s*$`),
    );
  }
  await open(page, first);
  await expectRecording();
  await button(page, 'Replay').click();
  await expect(runStatus(page)).toContainText('Running');
  await expectRecording();
});

test('secrets are masked before Share and Invite, in a room’s history too', async ({
  page,
  api,
}) => {
  await open(page);
  await write(
    page,
    'Schema',
    "CREATE TABLE t (n INT) WITH ('connector' = 'jdbc', 'url' = 'jdbc:mysql://ann:hunter2@db.test/a', 'table-name' = 't', 'password' = 'hunter2')",
  );
  await write(page, 'Query', 'SHOW CREATE TABLE t');
  await button(page, 'Run').click();
  await expect(runStatus(page)).toContainText('Finished');
  const link = new URL(await share(page));
  await expect(page.getByText('2 secrets are masked')).toBeVisible();
  const { body: saved } = await api.get(`/api/fiddles/${link.pathname.slice(3)}${link.search}`);
  expect(saved.schema).toContain("ann:****@db.test/a', 'table-name' = 't', 'password' = '****'");
  const log = JSON.stringify(await api.events(saved.runId));
  expect(log).toContain('CREATE TABLE');
  expect(log).not.toContain('hunter2');
  await page.keyboard.press('Escape');

  await button(page, 'Invite').click();
  await button(page, 'Mask and invite').click();
  await expect(page.getByRole('textbox', { name: 'Edit link' })).toBeVisible();
  await page.keyboard.press('Escape');
  await expect(editor(page, 'Schema')).toContainText("'password' = '****'");
  await expect(page.getByRole('tabpanel', { name: 'Result' })).toContainText('ann:****@');

  await write(page, 'Query', "SELECT 'second' -- 'token' = 'hunter2'");
  await button(page, 'Run').click();
  await expect(resultColumn(page, 1)).toHaveText(['second']);
  await write(page, 'Query', "SELECT 'third'");
  await button(page, 'Invite').click();
  await expect(page.getByRole('dialog')).toContainText('token, in History');
  await button(page, 'Mask and invite').click();
  await expect(page.getByRole('textbox', { name: 'Edit link' })).toBeVisible();
  await expect(resultColumn(page, 1)).toHaveText(['third']);
  await page.keyboard.press('Escape');
  await editor(page, 'Query').press('ControlOrMeta+z');
  await expectQuery(page, "SELECT 'third'");
  await button(page, 'History').click();
  await expect(page.getByRole('list', { name: 'Versions' })).toContainText("'token' = '****'");
});

test('Share shows what it publishes, and only its maker takes a link down', async ({
  page,
  context,
  newPage,
  api,
}) => {
  const { body: source } = await api.post('/api/fiddles', {
    schema: `CREATE TABLE t (n INT) WITH ('connector' = 'jdbc', 'password' = 'S3cret${Date.now()}')`,
    query: `SHOW CREATE TABLE t; SELECT UUID() AS id -- ${Date.now()}`,
    data: { t: 'n\n1', salaries: 'name\nAnnabel' },
  });
  await open(page, `/f/${source.shortCode}`);
  await button(page, 'Run').click();
  await expect(runStatus(page)).toContainText('Finished');
  const uuid = await resultColumn(page, 1).innerText();

  const requests = [];
  page.on('request', (request) => request.url().includes('/api/links') && requests.push(request));
  await button(page, 'Share').dblclick();
  const link = await page.getByRole('textbox', { name: 'Link' }).inputValue();
  const published = page.getByRole('region', { name: 'What the link shows' });
  await expect(published).toContainText("'password' = '****'");
  await expect(published).toContainText(uuid);
  await expect(published).toContainText(/Data of t.*Left out.*salaries/s);
  await expect(published).not.toContainText(/S3cret|Annabel/);
  expect(requests).toHaveLength(1);
  await expectAccessible(page);

  await context.grantPermissions(['clipboard-read', 'clipboard-write']);
  await button(page, 'Copy as Markdown').click();
  const markdown = await page.evaluate(() => navigator.clipboard.readText());
  const [file] = await Promise.all([
    page.waitForEvent('download'),
    button(page, 'Download .sql').click(),
  ]);
  expect(markdown).toContain(uuid);
  expect(markdown + (await readFile(await file.path(), 'utf8'))).not.toMatch(/S3cret|Annabel/);

  const reader = await newPage();
  await open(reader, link);
  await expect(resultColumn(reader, 1)).toHaveText([uuid]);
  expect(await share(reader)).toBe(link);
  await expect(button(reader, 'Take this link down…')).toHaveCount(0);
  await reader.keyboard.press('Escape');
  await button(reader, 'Fork').click();
  await expect(reader).toHaveURL(/\/r\//);
  await expect(editor(reader, 'Schema')).toContainText("'password' = '****'");

  // Its maker finds the way again at the link itself.
  await open(page, link);
  await expect(resultColumn(page, 1)).toHaveText([uuid]);
  await share(page);
  await button(page, 'Take this link down…').click();
  await button(page, 'Take down').click();
  await expect(page.getByText('The link is down')).toBeVisible();
  await reader.goto(link);
  await expect(reader.getByText('Whoever shared it has taken that fiddle down.')).toBeVisible();
});

test("an embed shows its recording in another site's page, and runs there", async ({
  page,
  api,
}) => {
  const fiddle = { query: `SELECT 'recorded' AS s -- ${Date.now()}` };
  const run = await api.runFiddle(fiddle);
  const { body } = await api.post('/api/fiddles', { ...fiddle, runId: run.id });
  const blog = createServer((_request, response) => {
    response.setHeader('content-type', 'text/html');
    response.end(
      `<iframe width="700" height="560" src="${sharedStack().url}/embed/${body.shortCode}"></iframe>`,
    );
  }).listen(0, '127.0.0.1');
  try {
    await new Promise((resolve) => blog.once('listening', resolve));
    await page.goto(`http://localhost:${blog.address().port}`);
    const embed = page.frameLocator('iframe');
    await expect(resultColumn(embed, 1)).toHaveText(['recorded']);
    await editor(embed, 'Query').fill("SELECT 'live' AS s");
    await button(embed, 'Run').click();
    await expect(resultColumn(embed, 1)).toHaveText(['live']);
  } finally {
    blog.close();
  }
});

test('a draft survives a reload, and opening an example does not overwrite it', async ({
  page,
}) => {
  await open(page);
  await write(page, 'Query', '-- My draft\nSELECT 1');
  await page.reload();
  await expectQuery(page, '-- My draft\nSELECT 1');
  await button(page, 'Examples').click();
  await page.getByRole('menuitem', { name: 'Blank fiddle' }).click();
  await button(page, 'Recent').click();
  await page.getByRole('menuitem', { name: 'My draft' }).click();
  await expectQuery(page, '-- My draft\nSELECT 1');
});
