import type { Locator, Page } from '@playwright/test';
import { expect } from './fixtures';
import { button, editor } from './workspace';

// The ways in which a person uses a room.

export const PHONE = { viewport: { width: 390, height: 780 }, hasTouch: true, isMobile: true };

/** Reads a link from the open Invite dialog. */
export async function inviteLink(page: Page, kind: 'Edit' | 'Watch' | 'Host'): Promise<string> {
  await page.getByRole('radio', { name: kind }).click();
  return page.getByRole('textbox', { name: `${kind} link` }).inputValue();
}

export function peopleButton(page: Page): Locator {
  return page.getByRole('button', { name: /^\d+ (person|people)$/ });
}

export async function rename(page: Page, name: string): Promise<void> {
  await peopleButton(page).click();
  await page.getByLabel('Your name').fill(name);
  await page.keyboard.press('Enter');
  await page.keyboard.press('Escape');
}

export async function typeAtEnd(page: Page, text: string): Promise<void> {
  await expect(button(page, 'Run')).toBeEnabled();
  await editor(page, 'Query').focus();
  await page.keyboard.press('ControlOrMeta+End');
  await page.keyboard.insertText(text);
}

/** Waits for the query to be this, without the names on other people's carets. */
export async function expectQuery(page: Page, sql: string): Promise<void> {
  const read = (): Promise<string> =>
    editor(page, 'Query').evaluate((content) => {
      const copy = content.cloneNode(true) as HTMLElement;
      for (const caret of copy.querySelectorAll('.cm-ySelectionCaret')) caret.remove();
      return [...copy.children].map((line) => line.textContent).join('\n');
    });
  await expect.poll(read).toBe(sql);
}
