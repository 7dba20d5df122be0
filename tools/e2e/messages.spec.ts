import type { Page } from '@playwright/test';
import { expect, expectAccessible, test } from './fixtures';
import { button, editor, open, resultColumn, tab, write } from './workspace';

const TOPIC = `'connector' = 'kafka', 'properties.bootstrap.servers' = '127.0.0.1:9',
  'scan.startup.mode' = 'earliest-offset', 'format' = 'json'`;
const SCHEMA = `CREATE TABLE logins (name STRING, userId INT, ts TIMESTAMP(3), WATERMARK FOR ts AS ts)
WITH (${TOPIC}, 'topic' = 'logins');
CREATE TABLE names (shout STRING) WITH (${TOPIC}, 'topic' = 'names');`;

const login = (name: string, offset: number): string =>
  JSON.stringify({
    topic: 'logins',
    partition: 0,
    offset,
    headers: ['authorization', 'Bearer s3cr3tT0ken'],
    key: name,
    payload: JSON.stringify({ name, userid: offset, ts: `2024-03-01T10:00:0${offset}` }),
  });

async function paste(page: Page, text: string): Promise<void> {
  await page.evaluate((copied) => navigator.clipboard.writeText(copied), text);
  await page.keyboard.press('ControlOrMeta+v');
}

test('pasted messages are explained, fixed, kept, run, sent, written and shared without their people', async ({
  page,
  context,
  newPage,
  api,
}) => {
  await context.grantPermissions(['clipboard-read', 'clipboard-write']);
  await open(page);
  await write(page, 'Schema', SCHEMA);
  await write(page, 'Query', 'INSERT INTO names SELECT UPPER(name) FROM logins');
  await expect(button(page, 'Periodic')).toBeVisible();

  await tab(page, 'Data').click();
  await page.getByRole('combobox', { name: 'Table' }).selectOption('logins');
  await paste(page, `${login('Annabel', 1)}\n${login('Bertrand', 2)}\n`);
  const messages = page.getByRole('group', { name: 'Messages of logins' }).getByRole('listitem');
  await expect(messages).toContainText(['Fails the run', 'Fails the run']);
  await messages.first().getByRole('button').click();
  await expect(messages.first()).toContainText(/\+I.*Annabel.*2024-03-01 10:00:01.*userid/s);
  await paste(page, login('Annabel', 3));
  await expect(messages).toHaveCount(3);
  await button(page, 'Undo').click();
  await expect(messages).toHaveCount(2);

  await page.reload();
  await expect(editor(page, 'Schema')).toContainText('CREATE TABLE logins');
  await expect(button(page, 'Periodic')).toBeVisible();
  await tab(page, 'Data').click();
  await expect(messages.last()).toContainText(/\+I.*Bertrand/s);
  await expectAccessible(page);

  await button(page, 'Run').click();
  await expect(resultColumn(page, 1)).toHaveText(['ANNABEL', 'BERTRAND']);
  await button(page, 'Send event').click();
  await page.getByRole('radio', { name: 'Message' }).click();
  await page.getByRole('textbox', { name: 'Message' }).fill(login('Cosima', 4));
  await button(page, 'Send to logins').click();
  await expect(resultColumn(page, 1)).toHaveText(['ANNABEL', 'BERTRAND', 'COSIMA']);
  await page.keyboard.press('Escape');
  await button(page, 'Messages').click();
  await expect(page.getByRole('dialog').getByRole('listitem').last()).toContainText(
    '{"shout":"COSIMA"}',
  );
  await page.keyboard.press('Escape');
  await button(page, 'End input').click();

  await button(page, 'Share').click();
  await expect(page.getByText('1 secret is masked')).toBeVisible();
  await page.getByRole('checkbox', { name: 'name', exact: true }).check();
  await expectAccessible(page);
  await button(page, 'Make the link').click();
  const link = new URL(await page.getByRole('textbox', { name: 'Link' }).inputValue());
  const saved = await api.get<{ runId: string }>(
    link.pathname.replace('/f/', '/api/fiddles/') + link.search,
  );
  expect(JSON.stringify([saved.body, await api.events(saved.body.runId)])).not.toMatch(
    /annabel|bertrand|cosima|s3cr3t/i,
  );

  const reader = await newPage({ viewport: { width: 390, height: 780 } });
  await open(reader, link.href);
  await expect(resultColumn(reader, 1)).toHaveText([/^[A-Z]{7}$/, /^[A-Z]{8}$/]);
  await tab(reader, 'Data').click();
  await button(reader, 'Edit').click();
  await reader.getByRole('textbox', { name: 'Lines' }).fill('{"sku":"lamp","price":2.50}');
  await reader.getByRole('textbox', { name: 'Into the table' }).fill('items');
  await button(reader, 'Save').click();
  await button(reader, 'Declare it').click();
  await expect(reader.getByRole('group', { name: 'Messages of items' })).toContainText(
    /\+I.*lamp/s,
  );
});
