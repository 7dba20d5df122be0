export * from './answer';
export * from './compare';
export * from './data-sets';
export * from './exercise';
export * from './given-tables';
export * from './verdict';
