export * from './board';
export * from './workshop';
export * from './workshop-code';
export * from './workshop-socket';
