export * from './compare-rows';
export * from './expected-rows';
export * from './given-rows';
export * from './result-names';
export type { Importer, WrittenRows } from './written-rows';
