import type { Locator, Page } from '@playwright/test';
import { expect } from './fixtures';

// The ways in which a person uses the workspace, on whichever page it is.

export function editor(page: Page, panel: 'Schema' | 'Query'): Locator {
  return page.getByRole('textbox', { name: panel, exact: true });
}

/** Waits until the page takes input: the editors appear once its scripts have run. */
export async function open(page: Page, path = '/'): Promise<void> {
  await page.goto(path);
  await expect(editor(page, 'Query')).toBeVisible();
}

/** Replaces a panel's text, as pasting does. */
export async function write(page: Page, panel: 'Schema' | 'Query', sql: string): Promise<void> {
  await editor(page, panel).focus();
  await page.keyboard.press('ControlOrMeta+a');
  await page.keyboard.insertText(sql);
}

export function button(page: Page, name: string): Locator {
  return page.getByRole('button', { name, exact: true });
}

export function tab(page: Page, name: string): Locator {
  return page.getByRole('tab', { name, exact: true });
}

export function runStatus(page: Page): Locator {
  return page.getByRole('status', { name: 'Run status' });
}

/** The rows that are drawn in the Table or Changelog view. */
export function resultRows(page: Page): Locator {
  return page.getByRole('tabpanel', { name: 'Result' }).locator('tr[data-row]');
}

/** The cells of one column, counting from 1, of the rows that are drawn. */
export function resultColumn(page: Page, column: number): Locator {
  return resultRows(page).locator(`td:nth-child(${column} of .value)`);
}
