export * from './choice-schemas';
export * from './choices';
export * from './fiddle';
export * from './hash';
export * from './link';
export * from './optional-fields';
