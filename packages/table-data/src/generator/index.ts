export { eventTime } from './event-time';
export * from './row-generator';
export { createRandom } from './random';
