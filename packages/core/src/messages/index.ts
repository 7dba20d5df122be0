export * from './message';
export * from './reading';
