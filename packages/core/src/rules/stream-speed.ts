/** Events a second. */
export const STREAM_SPEED = { least: 1, most: 5000, initial: 10 } as const;
