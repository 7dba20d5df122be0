export * from './open-runs';
export * from './run-archive';
export * from './run-claims';
export * from './run-log';
export * from './run-queue';
export * from './run-record';
export * from './run-sweep';
export * from './run-tally';
