import { AxeBuilder } from '@axe-core/playwright';
import { test as base, expect } from '@playwright/test';
import type { BrowserContext, BrowserContextOptions, Page } from '@playwright/test';
import { createToolbox, printProgress } from '@streamfiddle/cli';
import {
  apiClient,
  CHROMIUM_FLAGS,
  chromiumProgram,
  sharedStack,
  type ApiClient,
} from '@streamfiddle/testing';

export { expect };

interface Fixtures {
  api: ApiClient;
  /** A page in another person's browser, which shares no storage with the first. */
  newPage: (options?: BrowserContextOptions) => Promise<Page>;
  /** Fails the test if a page of the context throws or breaks its content security policy. */
  watchForErrors: (context: BrowserContext) => void;
}

export const test = base.extend<Fixtures>({
  launchOptions: [
    async ({ launchOptions }, use) => {
      const { path } = await createToolbox(printProgress).provide(chromiumProgram);
      await use({ ...launchOptions, executablePath: path, args: CHROMIUM_FLAGS });
    },
    { scope: 'worker' },
  ],
  baseURL: ({}, use) => use(sharedStack().url),
  api: ({}, use) => use(apiClient()),

  watchForErrors: async ({}, use) => {
    const errors: string[] = [];
    await use((context) => {
      context.on('weberror', (event) => errors.push(event.error().stack ?? event.error().message));
      context.on('console', (message) => {
        if (message.text().includes('Content Security Policy')) errors.push(message.text());
      });
    });
    expect(errors, 'errors in the page').toEqual([]);
  },

  context: async ({ context, watchForErrors }, use) => {
    watchForErrors(context);
    await use(context);
  },

  newPage: async ({ browser, watchForErrors }, use) => {
    const contexts: BrowserContext[] = [];
    await use(async (options) => {
      const context = await browser.newContext(options);
      contexts.push(context);
      watchForErrors(context);
      return context.newPage();
    });
    await Promise.all(contexts.map((context) => context.close()));
  },
});

export async function expectAccessible(page: Page): Promise<void> {
  const { violations } = await new AxeBuilder({ page }).analyze();
  const findings = violations.flatMap(({ id, nodes }) =>
    nodes.map(({ html, failureSummary }) => `${id}: ${html}\n${failureSummary ?? ''}`),
  );
  expect(findings, 'findings of axe').toEqual([]);
}
