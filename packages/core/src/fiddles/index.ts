export * from './fiddle';
export * from './hash';
export * from './link';
