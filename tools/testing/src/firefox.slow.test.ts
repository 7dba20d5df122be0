import { afterAll, beforeAll, expect, test } from 'vitest';
import { apiClient } from './api-client';
import { launchFirefox } from './firefox';
import { sharedStack } from './shared-stack';

let browser;
const errors = [];

beforeAll(async () => {
  browser = await launchFirefox();
});
afterAll(() => browser?.close());

const editor = (panel) => `[role=textbox][aria-label="${panel}"]`;
const RESULT = '[role=tabpanel] tr[data-row]';

/** A page in a browser of one person's own. */
async function person(address) {
  const page = await (await browser.createBrowserContext()).newPage();
  page.on('pageerror', (error) => errors.push(error.message));
  page.on('console', (message) => {
    if (/Content.Security.Policy/.test(message.text())) errors.push(message.text());
  });
  await page.goto(address);
  await page.waitForSelector(editor('Query'));
  return page;
}

async function press(page, name) {
  await page.bringToFront();
  const button = await page.waitForFunction(
    (text) =>
      [...document.querySelectorAll('button:enabled')].find(
        (each) => each.checkVisibility() && each.textContent.trim() === text,
      ),
    { polling: 50 },
    name,
  );
  await button.click();
}

async function withControl(page, key) {
  await page.keyboard.down('Control');
  await page.keyboard.press(key);
  await page.keyboard.up('Control');
}

/** Types key by key, over the selection that Control and this key make. */
async function type(page, panel, key, text) {
  await page.waitForSelector(`${editor(panel)}[contenteditable=true]:not([aria-readonly])`);
  await page.focus(editor(panel));
  await withControl(page, key);
  await page.keyboard.type(text);
}

/** Waits for the elements to hold this text, without the names on other people's carets. */
function expectText(page, selector, text) {
  const read = () =>
    page.$$eval(selector, (elements) =>
      elements
        .map((element) => {
          const copy = element.cloneNode(true);
          for (const caret of copy.querySelectorAll('.cm-ySelectionCaret')) caret.remove();
          return copy.textContent;
        })
        .join('\n'),
    );
  return expect.poll(read, { timeout: 60_000 }).toMatch(text);
}

async function link(page, label) {
  const field = await page.waitForSelector(`input[aria-label="${label}"]`);
  return field.evaluate(({ value }) => value);
}

test('two people edit one room, run it and share it, in Firefox', async () => {
  const { url } = sharedStack();
  const ann = await person(url);
  await type(ann, 'Schema', 'a', "CREATE TABLE t (n INT) WITH ('password' = 'S3cretValue')");
  await type(ann, 'Query', 'a', "SELECT '雪' AS s");
  await press(ann, 'Invite');
  await press(ann, 'Invite as it is');
  const bob = await person(await link(ann, 'Edit link'));
  await ann.keyboard.press('Escape');

  await expectText(bob, editor('Query'), /^SELECT '雪' AS s$/);
  await type(bob, 'Query', 'End', ', UUID() AS id');
  await expectText(ann, editor('Query'), /^SELECT '雪' AS s, UUID\(\) AS id$/);
  await type(ann, 'Query', 'Home', '/* Ann */ ');
  await type(bob, 'Query', 'End', ' -- Bob');
  await expectText(bob, editor('Query'), /^\/\* Ann \*\/ SELECT .* AS id -- Bob$/);
  await expectText(ann, editor('Query'), /^\/\* Ann \*\/ SELECT .* AS id -- Bob$/);

  // Undo takes back one's own edit, and what is saved survives a reload.
  await withControl(ann, 'z');
  await expectText(bob, editor('Query'), /^(?!\/\* Ann \*\/ ).*AS id -- Bob$/);
  await type(ann, 'Query', 'a', "SELECT '雪' AS s, UUID() AS fresh");
  await expectText(bob, editor('Query'), /AS fresh$/);
  await bob.reload();
  await expectText(bob, editor('Query'), /^SELECT '雪' AS s, UUID\(\) AS fresh$/);

  await type(bob, 'Query', 'End', '');
  await withControl(bob, 'Enter');
  await expectText(ann, RESULT, /雪\s*[\da-f-]{36}/);
  await expectText(ann, '[aria-label="Run status"]', 'Finished');
  const [uuid] = /[\da-f-]{36}/.exec(await ann.$eval(RESULT, (row) => row.textContent));
  await expectText(bob, RESULT, uuid);

  await press(ann, 'Share');
  const shared = await link(ann, 'Link');
  await expectText(ann, 'dialog [aria-label="Published: Schema"]', "'password' = '****'");
  const reader = await person(shared);
  await expectText(reader, RESULT, uuid);
  await expectText(reader, editor('Schema'), /^CREATE TABLE t .*'password' = '\*{4}'\)$/);
  await press(reader, 'Fork');
  await expect.poll(() => reader.url(), { timeout: 60_000 }).toContain('/r/');

  await press(ann, 'Take this link down…');
  await press(ann, 'Take down');
  await expectText(ann, 'dialog', 'The link is down');
  expect((await apiClient().get(new URL(shared).pathname)).status).toBe(410);
  expect(errors).toEqual([]);
}, 300_000);
