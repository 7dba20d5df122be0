/** Where a manual clock stands when a run begins: 2024-01-01 00:00:00 UTC. */
export const MANUAL_CLOCK_START = Date.UTC(2024, 0, 1);

/** No clock of a run passes this, since a TIMESTAMP cannot. */
export const CLOCK_END = Date.UTC(9999, 11, 30);
