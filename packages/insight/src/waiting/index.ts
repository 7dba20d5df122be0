export * from './explain-silence';
export { mayStopRows } from './holds';
export type { JobFacts, WatermarkGoal } from './job-snapshot';
export { timeResolutionMs, timeSourceOf, withEventTime } from './time-column';
