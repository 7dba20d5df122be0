import type { Operator } from './operator';

/** Whether the same input could make this job give other rows another time. */
export function dependsOnClockOrChance({ operators }: { operators: readonly Operator[] }): boolean {
  return operators.some(({ readsClock, readsChance }) => readsClock ?? readsChance);
}
