const UNITS = [
  ['d', 86_400_000],
  ['h', 3_600_000],
  ['min', 60_000],
  ['s', 1000],
  ['ms', 1],
] as const;

/** A length of time in its two largest units, such as `1 h 40 min`, rounded down. */
export function timeLeft(milliseconds: number): string {
  const largest = UNITS.findIndex(([, length]) => milliseconds >= length);
  if (largest === -1) return '0 s';
  let left = milliseconds;
  return UNITS.slice(largest, largest + 2)
    .flatMap(([name, length]) => {
      const amount = Math.floor(left / length);
      left -= amount * length;
      return amount > 0 ? `${amount} ${name}` : [];
    })
    .join(' ');
}
