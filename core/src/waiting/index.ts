export * from './explain-silence';
export { arrivalsAt, countersOf, type JobFacts } from './job-snapshot';
export { timeResolutionMs, timeSourceOf, withEventTime } from './time-column';
