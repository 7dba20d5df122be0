export * from './duration';
export * from './job-graph';
export * from './lateness';
export { kindOf, type StateClass } from './operator-kinds';
export * from './plan';
export * from './timing';
export * from './watermark-delay';
export * from './window';
