import { createHash, randomBytes } from 'node:crypto';

/** No look-alikes, and nothing that a chat program or a double click would cut off. */
const ALPHABET = 'abcdefghijkmnpqrstuvwxyz23456789';

/** Five bits of each byte, as one character. */
export function spell(bytes: Uint8Array): string {
  return Array.from(bytes, (byte) => ALPHABET.charAt(byte % ALPHABET.length)).join('');
}

/** Unguessable at the default length, which is 100 bits. */
export function newId(length = 20): string {
  return spell(randomBytes(length));
}

export function newToken(): string {
  return newId(26);
}

/** Tokens are compared as hashes, so timing gives none away. All but rooms' are stored so too. */
export function hashToken(token: string): string {
  return createHash('sha256').update(token).digest('base64url');
}

export function matchesHash(token: string | undefined, hash: string | null): boolean {
  return token !== undefined && hashToken(token) === hash;
}
