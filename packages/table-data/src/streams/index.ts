export * from './clock-reading';
export * from './stream-rows';
export * from './stream-table';
