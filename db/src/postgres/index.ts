export * from './columns';
export * from './connection';
export * from './migrate';
