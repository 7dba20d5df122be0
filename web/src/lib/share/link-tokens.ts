import { readStored, removeStored, writeStored } from '$lib/ui/storage';

const TOKEN_BYTES = 16;

/** Made here, and before the request, so that a link whose answer was lost is still its maker's. */
export function makerToken(): string {
  const known = readStored<string>('link-maker');
  if (known) return known;
  const bytes = crypto.getRandomValues(new Uint8Array(TOKEN_BYTES));
  const made = Array.from(bytes, (byte) => byte.toString(16).padStart(2, '0')).join('');
  writeStored('link-maker', made);
  return made;
}

/** Never evicted: with no accounts, it is the only proof of having made the link. */
export function keepLinkToken(shortCode: string, token: string): void {
  writeStored(`link:${shortCode}`, token);
}

export function keptLinkToken(shortCode: string): string | null {
  return readStored<string>(`link:${shortCode}`);
}

export function forgetLinkToken(shortCode: string): void {
  removeStored(`link:${shortCode}`);
}
