import { readFile } from 'node:fs/promises';
import type { Locator, Page } from '@playwright/test';
import { freePort, spawnServer } from '@streamfiddle/testing';
import { expect, expectAccessible, test } from './fixtures';
import { button, editor, resultRows, write } from './workspace';

const heading = (page: Page, name: string): Locator =>
  page.getByRole('heading', { name, exact: true });
const verdict = (page: Page): Locator => page.getByRole('status', { name: 'Verdict' });
const view = (trainer: Page, name: RegExp): Locator => trainer.getByRole('radio', { name });

async function answer(page: Page, sql: string): Promise<void> {
  await expect(button(page, 'Check')).toBeEnabled();
  await write(page, 'Query', sql);
}

async function join(page: Page, name: string): Promise<void> {
  await page.getByLabel('Your name').fill(name);
  await button(page, 'Join').click();
  await expect(heading(page, 'A table that keeps arriving')).toBeVisible();
}

test('a trainer takes three learners through a lesson, and a restart loses nothing', async ({
  page: trainer,
  newPage,
}) => {
  test.slow();
  const port = await freePort();
  let server = await spawnServer({ port });
  const [ann, bob, cho] = await Promise.all([newPage(), newPage(), newPage()]);
  const learners = [ann, bob, cho];
  const RIGHT = 'SELECT id, price * cups FROM orders WHERE NOT price * cups < 10';

  try {
    await test.step('they join by link and by code', async () => {
      await trainer.goto(`${server.url}/learn`);
      const posted: string[] = [];
      trainer.on('request', (request) => request.method() === 'POST' && posted.push(request.url()));
      await button(trainer, 'Teach Streams and tables').dblclick();
      await expect(trainer.getByRole('img', { name: 'QR code' })).toBeVisible();
      expect(posted.filter((url) => url.endsWith('/api/workshops'))).toHaveLength(1);
      const link = await trainer.getByLabel('Link for learners').inputValue();
      await Promise.all([ann.goto(link), bob.goto(link), cho.goto(`${server.url}/w`)]);
      await cho.getByLabel('Workshop code').fill(link.slice(-6).toLowerCase());
      await button(cho, 'Continue').click();
      await Promise.all([join(ann, 'Ann'), join(bob, 'Bob'), join(cho, '<b>Cho</b>')]);
      await expect(view(trainer, /Board \(3\)/)).toBeVisible();
    });

    await test.step('the trainer turns the page, and the board shows who is stuck', async () => {
      await expect(button(ann, 'Next')).toBeDisabled();
      await view(trainer, /Lesson/).click();
      await expect(trainer.getByText('The projector shows how to join')).toBeVisible();
      await button(trainer, 'Next').click();
      for (const learner of learners) await expect(heading(learner, 'Large orders')).toBeVisible();

      await answer(ann, RIGHT);
      await button(ann, 'Check').click();
      await answer(bob, 'SELECT id, totl FROM orders');
      await button(bob, 'Run').click();
      await answer(cho, 'SELECT id, amount FROM orders');
      await button(cho, 'Check').click();
      await button(bob, 'Raise hand').click();
      await expect(verdict(ann)).toContainText('Passed');

      await view(trainer, /Board/).click();
      await expect(button(trainer, 'Ann, Large orders: passed after 1 check')).toBeVisible();
      const groups = trainer.getByRole('region', { name: 'Stuck on' }).getByRole('article');
      await expect(groups).toHaveText([
        /^2.*not found.*Bob.*<b>Cho<\/b>|^2.*not found.*<b>Cho<\/b>.*Bob/s,
      ]);
      await expectAccessible(trainer);
    });

    await test.step('the server is killed while a learner types', async () => {
      await server.kill();
      await expect(cho.getByText('Reconnecting…')).toBeVisible();
      await answer(cho, `${RIGHT} -- typed offline`);
      server = await spawnServer({ port });
      await expect(cho.getByText('Saved', { exact: true })).toBeVisible();

      await ann.reload();
      await expect(editor(ann, 'Query')).toHaveText(RIGHT);
      await expect(heading(ann, 'Why it works')).toBeVisible();
      await button(cho, 'Check').click();
      await expect(
        button(trainer, '<b>Cho</b>, Large orders: passed after 2 checks'),
      ).toBeVisible();
    });

    await test.step('the trainer steps into a pad and projects it', async () => {
      await button(trainer, "Step into Bob's pad").click();
      await expect(editor(trainer, 'Query')).toContainText('SELECT id, totl FROM orders');
      await expect(button(trainer, 'Run')).toBeEnabled();
      await write(trainer, 'Query', 'SELECT id FROM orders -- try this');
      await expect(editor(bob, 'Query')).toContainText('try this');
      await button(trainer, 'Check').click();
      await expect(verdict(trainer)).toContainText('needs 2 columns');
      await button(trainer, 'Lower hand').click();
      await expect(button(bob, 'Raise hand')).toBeVisible();

      await button(trainer, 'Put on the projector').click();
      const projector = await trainer.context().newPage();
      await projector.goto(trainer.url().replace('/teach', '/projector'));
      await expect(projector.getByRole('region', { name: "Bob's pad" })).toContainText('try this');
      await projector.close();
    });

    await test.step('the trainer reveals the solution, and pushes a fiddle', async () => {
      await view(trainer, /Lesson/).click();
      await button(trainer, 'Project this page').click();
      await expect(trainer.getByText("The projector shows Bob's pad")).toBeHidden();
      await expect(heading(bob, 'Solution')).toBeHidden();
      await button(trainer, 'Reveal the solution').click();
      await expect(bob.getByRole('region', { name: 'Lesson' })).toContainText('cups * price >= 10');

      await button(ann, "Trainer's pad").click();
      await answer(trainer, "SELECT 'from the front'");
      await expect(ann.getByRole('region', { name: "Trainer's pad" })).toContainText(
        'from the front',
      );
      await button(ann, "Trainer's pad").click();
      await button(trainer, 'Push to everyone').click();
      await expect(editor(cho, 'Query')).toContainText("SELECT 'from the front'");
      await button(cho, 'Run').click();
      await expect(resultRows(cho)).toContainText(['from the front']);
      await button(cho, 'Previous page').click();
      await expect(editor(cho, 'Query')).toContainText('typed offline');
    });

    await test.step('the class votes, and the real run answers', async () => {
      await trainer.getByRole('button', { name: 'Predict: One more order' }).click();
      await ann.getByRole('button', { name: '-U[harbour, 4]' }).click();
      await bob.getByRole('button', { name: 'Nothing until' }).click();
      await expect(trainer.getByText('2 of 3 have voted')).toBeVisible();
      await expect(heading(ann, 'You were right')).toBeHidden();
      await button(trainer, 'Close the vote and run it').click();
      await expect(heading(ann, 'You were right')).toBeVisible();
      await expect(heading(bob, 'Not quite')).toBeVisible();
      await expectAccessible(bob);
    });

    await test.step('the class roams, and the results are exported', async () => {
      await trainer.getByRole('switch', { name: 'Class follows me' }).click();
      await button(ann, 'Next').click();
      await expect(heading(ann, 'Takings by shop')).toBeVisible();

      const saved = trainer.waitForEvent('download');
      await button(trainer, 'More').click();
      await trainer.getByRole('menuitem', { name: 'Export results as CSV' }).click();
      const csv = await readFile(await (await saved).path(), 'utf8');
      expect(csv).toContain('Ann,,Streams and tables,Large orders,exercise,passed,1,');
      expect(csv).toContain('Bob,,Streams and tables,One more order,prediction,wrong');
    });

    await test.step('a roaming class moves to another lesson, and roams on there', async () => {
      await button(trainer, 'Streams and tables').click();
      await trainer.getByRole('menu').getByText('Changelogs').click();
      await expect(heading(ann, 'Append and retract')).toBeVisible();
      await button(trainer, 'Next').click();
      await expect(button(ann, 'The trainer is on page 2: go there')).toBeVisible();
    });
  } finally {
    await server.close();
  }
});

test('a learner takes the course alone, and is remembered', async ({ page }) => {
  await page.goto('/learn');
  await page.getByRole('link', { name: 'Start the course' }).click();
  await button(page, 'Next').click();
  await answer(page, 'SELECT id, cups * price FROM orders WHERE cups * price > 10');
  await page.keyboard.press('Alt+Enter');
  await expect(verdict(page).getByRole('table', { name: 'Missing' })).toContainText('10.00');
  await expectAccessible(page);

  await page.reload();
  await expect(editor(page, 'Query')).toContainText('price > 10');
  await answer(page, 'SELECT id, cups * price FROM orders WHERE cups * price >= 10');
  await button(page, 'Check').click();
  await expect(verdict(page)).toContainText('Passed');

  await page.goto('/learn');
  await expect(page.getByText('1 of 3 passed')).toBeVisible();
  await page.getByRole('link', { name: 'Carry on' }).click();
  await expect(heading(page, 'An answer that changes')).toBeVisible();
});

test('on a phone, Run in a lesson brings its outcome into view', async ({ page }) => {
  await page.setViewportSize({ width: 390, height: 780 });
  await page.goto('/learn');
  await page.getByRole('link', { name: 'Start the course' }).click();
  await button(page, 'Next').click();
  await answer(page, 'SELECT cupz FROM orders');
  await button(page, 'Run').click();
  await expect(page.getByRole('alert').filter({ hasText: 'cupz' })).toBeInViewport();
});

test('a fiddle becomes an exercise, and a faulty lesson is refused by line', async ({ page }) => {
  await page.goto('/?example=late-rows');
  await write(page, 'Query', "SELECT 'secret' AS word");
  await button(page, 'Learn').click();
  await page.getByRole('menuitem', { name: 'Turn this fiddle into an exercise' }).click();
  await page.getByLabel('Title').fill('Guess the word');
  await page.getByLabel('Task').fill('Select the **word**. <img src=x onerror=alert(1)>');
  await button(page, 'Create the exercise').click();
  await expect(button(page, 'Teach it')).toBeEnabled();

  await page.goto(await page.getByLabel('Link for learners').inputValue());
  await expect(page.getByText('Select the word. <img src=x')).toBeVisible();
  await answer(page, "VALUES ('secret')");
  await button(page, 'Check').click();
  await expect(verdict(page)).toContainText('Passed');

  await page.goto('/learn');
  await expect(page.getByRole('link', { name: 'Guess the word' })).toBeVisible();
  const buffer = Buffer.from('# Mine\n\n## Exercise: A\n\n```sql solution\nTABLE nope\n```\n');
  await page
    .locator('input[type=file]')
    .setInputFiles({ name: 'mine.md', mimeType: 'text/markdown', buffer });
  await expect(page.getByText('mine.md:6: The solution fails')).toBeVisible();
});
