export * from './chance';
export * from './end-of-input';
export * from './event-time';
export * from './job';
export * from './operator';
export * from './state';
export * from './step';
