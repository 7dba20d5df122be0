export * from './flinks';
export * from './standing';
export * from './trial';
