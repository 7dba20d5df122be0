export * from './place';
export * from './read-test-file';
export { testFileJsonSchema } from './schema';
export * from './test-file';
export * from './update-test-file';
export * from './write-test-file';
export { TEST_FILE_LIMITS } from './yaml-tree';
export * from './sent-inputs';
