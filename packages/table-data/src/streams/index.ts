export * from './stream-rows';
export * from './stream-table';
