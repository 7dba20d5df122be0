/** The time for a moment of today, and the date too for any other. */
export function formatWhen(moment: string | number): string {
  const date = new Date(moment);
  const today = date.toDateString() === new Date().toDateString();
  return date.toLocaleString(undefined, {
    timeStyle: 'short',
    dateStyle: today ? undefined : 'medium',
  });
}
