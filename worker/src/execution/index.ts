export * from './create-executor';
export * from './executor';
