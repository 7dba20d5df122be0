import { z } from 'zod';

/** A row that an INSERT wrote: it is the one that this sink of that job took as its nth, from 0. */
export const originSchema = z.object({ job: z.int(), operator: z.int(), take: z.int() });
export type Origin = z.infer<typeof originSchema>;
