export * from './fiddle-markdown';
export * from './markdown';
export * from './row-writer';
export * from './worked-answer';
