export { assertBytesFit, ImportError, tooLarge } from './import-error';
export * from './import-file';
export * from './import-schema';
