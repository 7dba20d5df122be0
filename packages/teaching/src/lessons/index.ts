export * from './lesson';
export * from './lesson-size';
export * from './lesson-view';
export * from './prediction';
export * from './prose';
export * from './read-lesson';
export * from './write-lesson';
