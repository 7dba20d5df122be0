export * from './drafts';
export * from './excerpt';
export * from './narration';
export { readOutputs, type Output } from './outputs';
export * from './time-scale';
export * from './timeline';
export * from './timestamp-column';
export type { Lateness } from './verdicts';
export type { TimelineWindow } from './windows';
