export * from './alert-feed';
export * from './rule';
export * from './stream';
export * from './stream-speed';
