export * from './addresses';
export * from './connectors';
export * from './expression';
export * from './expression-parts';
export * from './logical-type';
export * from './table';
