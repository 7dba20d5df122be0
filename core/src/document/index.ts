export * from './fiddle-document';
export * from './shared-text';
