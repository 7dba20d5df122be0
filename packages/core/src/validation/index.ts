export * from './explanation';
export * from './statement';
export * from './validation';
