export * from './worker-calls';
export * from './worker-roster';
