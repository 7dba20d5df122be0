export * from './learner-store';
export * from './record-store';
export type { ClassState, Push } from './schema';
export * from './work-store';
export * from './workshop-store';
