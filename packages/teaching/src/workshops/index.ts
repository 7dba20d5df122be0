export * from './board';
export * from './class-pages';
export * from './workshop';
export * from './workshop-code';
export * from './workshop-socket';
