export { eventTime, formatTime } from './event-time';
export * from './row-generator';
export { createRandom } from './random';
