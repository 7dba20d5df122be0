export * from './fiddle-markdown';
export * from './secrets';
export * from './sql-file';
export * from './title';
