export * from './explain-silence';
export { arrivalsAt, countersOf, type JobFacts, type WatermarkGoal } from './job-snapshot';
export { timeResolutionMs, timeSourceOf, withEventTime } from './time-column';
