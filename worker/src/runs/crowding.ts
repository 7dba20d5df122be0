/** A run younger than this is probably about to end by itself. */
const GRACE_MS = 3000;

export interface HeldSlot {
  readonly owner: string;
  readonly ageMs: number;
}

/**
 * The run that gives way on a full worker: the oldest of the owner who holds most, provided that
 * owner still holds at least as many as the newcomer's afterwards.
 */
export function runToYield<Run extends HeldSlot>(runs: Run[], newcomer: string): Run | undefined {
  const counts = new Map<string, number>();
  for (const { owner } of runs) counts.set(owner, (counts.get(owner) ?? 0) + 1);
  const held = (owner: string): number => counts.get(owner) ?? 0;
  return runs
    .filter(({ owner, ageMs }) => ageMs >= GRACE_MS && held(owner) >= held(newcomer) + 2)
    .sort((a, b) => held(b.owner) - held(a.owner) || b.ageMs - a.ageMs)[0];
}
