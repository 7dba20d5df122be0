export * from './fiddle';
export * from './hash';
