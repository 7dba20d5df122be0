export * from './alert-feed';
export * from './live-state';
export * from './rule';
export * from './stream';
export * from './stream-speed';
