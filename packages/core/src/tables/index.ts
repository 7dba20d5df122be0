export * from './connectors';
export * from './logical-type';
export * from './table';
