export * from './promises';
export * from './turns';
