export * from './formats';
export * from './jobs';
export * from './messages';
export * from './statements';
export * from './tables';
