export * from './jobs';
export * from './messages';
export * from './statements';
export * from './tables';
