export * from './answer-key-store';
export * from './exercise-store';
