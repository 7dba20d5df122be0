/** Made when first needed: the first format of a page loads the browser's locale data. */
let numbers: Intl.NumberFormat | undefined;

export function formatNumber(amount: number): string {
  return (numbers ??= new Intl.NumberFormat('en')).format(amount);
}

/** `count(1200, 'row')` is "1,200 rows". */
export function count(amount: number, singular: string, plural = `${singular}s`): string {
  return `${formatNumber(amount)} ${amount === 1 ? singular : plural}`;
}

/** Decimals show only under ten seconds. */
export function formatDuration(milliseconds: number, decimals = 2): string {
  const seconds = milliseconds / 1000;
  if (seconds < 9.995) return `${seconds.toFixed(decimals)} s`;
  const whole = Math.round(seconds);
  return whole < 60 ? `${whole} s` : `${Math.floor(whole / 60)} min ${whole % 60} s`;
}
