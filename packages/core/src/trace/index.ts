export * from './end-of-input';
export * from './event-time';
export * from './job';
export * from './step';
