export * from './fiddle-store';
