export * from './docs-pages';
export * from './options';
export * from './phrases';
