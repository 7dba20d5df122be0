export * from './environment-mask';
export * from './placeholders';
export * from './test-script';
export * from './test-fiddle';
