export * from './promises';
