export * from './check';
export * from './explanation';
export * from './statement';
