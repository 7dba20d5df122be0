export { readableCondition } from './description';
export * from './duration';
export type { Advice } from './explain';
export * from './job-graph';
export type { StateClass } from './operator-class';
export * from './plan';
export * from './timing';
export * from './window';
