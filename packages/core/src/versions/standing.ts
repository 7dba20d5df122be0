import { z } from 'zod';
import { flinkSchema } from '../fiddles/choice-schemas';

/**
 * The nearest to serving comes first. `asleep` has its jars and no engine. `fetchable` gets them
 * on first use. `unavailable` is turned off, or has no jars and may not fetch them.
 */
export const engineStateSchema = z.enum([
  'ready',
  'starting',
  'asleep',
  'fetching',
  'fetchable',
  'unavailable',
]);
export type EngineState = z.infer<typeof engineStateSchema>;

/** How one version of Flink stands, on a worker or on the best of them. */
export const versionStandingSchema = z.object({
  flink: flinkSchema,
  state: engineStateSchema,
  /** That of its planner. */
  release: z.string().optional(),
  /** The patch of each part, where they differ. */
  parts: z.string().optional(),
  /** Until its jars are there. */
  download: z.object({ bytes: z.int(), arrived: z.int() }).optional(),
  /** Why it is unavailable, or why the last try to start it failed. */
  problem: z.string().optional(),
});
export type VersionStanding = z.infer<typeof versionStandingSchema>;
