export * from './event-time';
export * from './job';
export * from './step';
