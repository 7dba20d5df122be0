export * from './markdown';
export * from './row-writer';
