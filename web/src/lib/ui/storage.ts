const PREFIX = 'streamfiddle:';

/** Null where nothing is stored, or storage is withheld, as it is from embeds in some browsers. */
// oxlint-disable-next-line typescript/no-unnecessary-type-parameters -- the caller knows what it stored
export function readStored<Value>(key: string): Value | null {
  try {
    return JSON.parse(localStorage.getItem(PREFIX + key) ?? 'null') as Value | null;
  } catch {
    return null;
  }
}

/** Returns whether the value was kept; storage may be full or withheld. */
export function writeStored(key: string, value: unknown): boolean {
  try {
    localStorage.setItem(PREFIX + key, JSON.stringify(value));
    return true;
  } catch {
    return false;
  }
}

export function removeStored(key: string): void {
  try {
    localStorage.removeItem(PREFIX + key);
  } catch {
    // Where storage is withheld, there is nothing to remove.
  }
}
