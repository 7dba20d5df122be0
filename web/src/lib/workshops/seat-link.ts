import { normalizeCode } from '@streamfiddle/teaching/workshops';

const TOKEN = /#([a-z\d]{20,})$/;
const LINK = /\/w\/(\w+)(\/teach|\/projector)?/;

/** The token at the end of a personal link or a trainer's link. */
export function tokenIn(link: string): string | null {
  return TOKEN.exec(link.trim())?.[1] ?? null;
}

/** Where a code or a pasted link leads. The code is empty if there is none. */
export function readSeatLink(typed: string): { code: string; path: string } {
  const [, linked, screen = ''] = LINK.exec(typed) ?? [];
  const code = normalizeCode(linked ?? typed);
  const token = tokenIn(typed);
  return { code, path: token === null ? `/w/${code}` : `/w/${code}${screen}#${token}` };
}
