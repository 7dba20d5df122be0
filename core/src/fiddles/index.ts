export * from './fiddle';
