export * from './lesson-store';
