export * from './changelog-table';
export * from './notice';
export * from './preparation';
export * from './run-error';
export * from './run-event';
export * from './run-request';
export * from './run-socket';
export * from './run-state';
