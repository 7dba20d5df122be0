const UNITS = [
  ['d', 86_400_000, 'day'],
  ['h', 3_600_000, 'hour'],
  ['min', 60_000, 'minute'],
  ['s', 1000, 'second'],
  ['ms', 1, 'millisecond'],
] as const;

/** Spells a length of time exactly, in the largest unit that does so. */
export function formatInterval(ms: number): string {
  if (ms === 0) return '0 s';
  if (Math.abs(ms) > 1000 && ms % 1000 !== 0) return `${ms / 1000} s`;
  const [name, length] = UNITS.find(([, unit]) => ms % unit === 0) ?? ['ms', 1];
  return `${ms / length} ${name}`;
}

/** Spells a length of time exactly, for a sentence: `1 hour 30 minutes`. */
export function intervalInWords(ms: number): string {
  let left = ms;
  const parts = UNITS.flatMap(([, length, word]) => {
    const count = Math.floor(left / length);
    left -= count * length;
    return count === 0 ? [] : `${count} ${word}${count === 1 ? '' : 's'}`;
  });
  return parts.join(' ') || '0 seconds';
}
