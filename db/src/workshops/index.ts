export * from './learner-store';
export type { ClassState } from './schema';
export * from './work-store';
export * from './workshop-store';
