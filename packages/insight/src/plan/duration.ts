const UNITS = [
  ['d', 86_400_000],
  ['h', 3_600_000],
  ['min', 60_000],
  ['s', 1000],
  ['ms', 1],
] as const;

/** Spells a length of time exactly, in the largest unit that does so. */
export function formatInterval(ms: number): string {
  if (ms === 0) return '0 s';
  if (Math.abs(ms) > 1000 && ms % 1000 !== 0) return `${ms / 1000} s`;
  const [name, length] = UNITS.find(([, unit]) => ms % unit === 0) ?? ['ms', 1];
  return `${ms / length} ${name}`;
}
