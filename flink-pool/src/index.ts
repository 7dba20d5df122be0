export type { Binder } from './engine';
export * from './engine-files';
export { javaCommand, type OutsideCluster } from './engine-process';
export * from './errors';
export * from './flink-job';
export * from './flink-pool';
export * from './gateway-session';
export type * from './protocol';
export { sandboxRefusal, type Sandbox } from './sandbox';
