export * from './position';
export * from './quoting';
export * from './reserved-words';
export * from './split-script';
export * from './tokenize';
