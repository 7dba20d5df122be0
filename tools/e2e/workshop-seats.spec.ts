import type { Locator, Page } from '@playwright/test';
import type { ApiClient } from '@streamfiddle/testing';
import { expect, expectAccessible, test } from './fixtures';
import { button, editor, write } from './workspace';

const PHONE = { viewport: { width: 390, height: 780 } };
const LESSON = '# Mine\n## One\n~~~sql query\nSELECT 1\n~~~\n## Two\n~~~sql query\nSELECT 2\n~~~';

const saved = (page: Page): Locator => page.getByText('Saved', { exact: true });

interface Taught {
  code: string;
  token: string;
  path: string;
  lessonId: string;
}

async function startClass(api: ApiClient): Promise<Taught> {
  type Made = Record<'id' | 'code' | 'token', string>;
  const { body: lesson } = await api.post<Made>('/api/lessons', { markdown: LESSON });
  const choice = { lesson: lesson.id, lessonToken: lesson.token };
  const { code, token } = (await api.post<Made>('/api/workshops', choice)).body;
  return { code, token, path: `/api/workshops/${code}`, lessonId: lesson.id };
}

async function join(page: Page, name: string): Promise<void> {
  await page.getByLabel('Your name').fill(name);
  await button(page, 'Join').click();
  await expect(saved(page)).toBeAttached();
}

async function typeCode(page: Page, typed: string): Promise<void> {
  await page.goto('/w');
  await page.getByLabel('Workshop code').fill(typed);
  await button(page, 'Continue').click();
}

test('two learners share a computer, and each keeps their own pad', async ({ page, api }) => {
  const taught = await startClass(api);
  const requested: string[] = [];
  page.on('request', (request) => requested.push(request.url().replace(/#.*/, '')));
  page.on('websocket', (socket) => requested.push(socket.url()));
  const board = async (): Promise<{ id: string; name: string }[]> =>
    (await api.get<{ pads: { learners: [] }[] }>(taught.path, taught)).body.pads.flatMap(
      ({ learners }) => learners,
    );

  await typeCode(page, taught.code);
  await page.getByLabel('Your name').fill('  ');
  await button(page, 'Join').click();
  await expect(page.getByRole('alert')).toHaveText(/^\s*Type your name/);
  await join(page, 'Ann');
  await write(page, 'Query', "SELECT 'by Ann'");
  await button(page, 'Ann').click();
  await button(page, 'Leave').click();
  const link = await page.getByLabel('Your personal link').inputValue();
  await page
    .getByRole('dialog', { name: /^Leave/ })
    .getByRole('button', { name: 'Leave' })
    .click();
  await expect(page.getByText('You have left')).toBeVisible();

  await test.step('a personal link opens the pad, pasted over the join form', async () => {
    await page.goto(`/w/${taught.code}${new URL(link).hash}`);
    await expect(editor(page, 'Query')).toHaveText("SELECT 'by Ann'");
    await expect(page).toHaveURL(`/w/${taught.code}`);
  });

  await test.step('the next person is asked first', async () => {
    await typeCode(page, taught.code);
    await expect(button(page, 'Continue as Ann')).toBeVisible();
    await expectAccessible(page);
    await button(page, 'Not you? Join as someone else').click();
    await join(page, 'Bob');
    await expect(editor(page, 'Query')).toHaveText('SELECT 1');
    await typeCode(page, link);
    await expect(editor(page, 'Query')).toHaveText("SELECT 'by Ann'");
  });

  await test.step('a removed learner is told, after a reload too', async () => {
    const learners = await board();
    expect(learners.map(({ name }) => name)).toEqual(['Ann', 'Bob']);
    await api.delete(`${taught.path}/learners/${learners[0]?.id ?? ''}`, taught);
    await expect(page.getByText('taken you off the board')).toBeVisible();
    await page.reload();
    await expect(page.getByText('taken you off the board')).toBeVisible();
    await join(page, 'Ann');
  });

  const token = new URL(link).hash.slice(1);
  expect(requested.filter((url) => url.includes(token) || url.includes('token='))).toEqual([]);
});

test('edits made offline on two pages are sent, and a push is one page that can be undone', async ({
  page: trainer,
  newPage,
  api,
}) => {
  const taught = await startClass(api);
  await api.put(taught.path, { lesson: 'joins', paced: false }, taught);
  await typeCode(trainer, `/w/${taught.code}/teach#${taught.token}`);
  await button(trainer, 'Joins').click();
  await trainer.getByRole('menu').getByText('Mine').click();
  await trainer.getByRole('radio', { name: /Lesson/ }).click();
  await expect(editor(trainer, 'Query')).toHaveText('SELECT 1');

  const ann = await newPage(PHONE);
  await ann.goto(`/w/${taught.code}`);
  await join(ann, 'Ann with a rather long name, as some have');
  await button(ann, 'Next').click();
  await expect(editor(ann, 'Query')).toHaveText('SELECT 2');
  await expect(saved(ann)).toBeAttached();
  await ann.context().setOffline(true);
  await write(ann, 'Query', "SELECT 'two, offline'");
  await button(ann, 'Previous page').click();
  await expect(editor(ann, 'Query')).toHaveText('SELECT 1');
  await expect(ann.getByText('Your edits are kept')).toBeVisible();
  await write(ann, 'Query', "SELECT 'one, offline'");
  await ann.context().setOffline(false);
  await expect(saved(ann)).toBeAttached();

  const { pads } = (await api.get<{ pads: { id: string }[] }>(taught.path, taught)).body;
  for (const name of ['one', 'two']) {
    const place = { page: `${taught.lessonId}/${name}`, pad: pads[0]?.id };
    const { body: room } = await api.post<{ id: string; token: string }>(
      `${taught.path}/rooms`,
      place,
      taught,
    );
    const { body } = await api.get<{ query: string }>(`/api/rooms/${room.id}`, room);
    expect(body.query).toBe(`SELECT '${name}, offline'`);
  }

  await button(ann, "Trainer's pad").click();
  await expect(ann.getByRole('region', { name: "Trainer's pad" })).toBeInViewport({ ratio: 0.9 });
  expect((await ann.locator('header').first().boundingBox())?.height).toBeLessThan(60);
  await button(ann, "Trainer's pad").click();

  const pages = ann.getByRole('navigation', { name: 'Pages' }).getByRole('button');
  await button(trainer, 'Push to everyone').dblclick();
  await expect(ann.getByText('The trainer handed out a fiddle')).toBeVisible();
  await expect(pages).toHaveCount(3);
  await button(trainer, 'Undo').click();
  await expect(pages).toHaveCount(2);
  await expect(editor(ann, 'Query')).toHaveText("SELECT 'one, offline'");
});
