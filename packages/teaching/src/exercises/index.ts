export * from './answer';
export * from './compare';
export * from './data-sets';
export * from './exercise';
export * from './verdict';
