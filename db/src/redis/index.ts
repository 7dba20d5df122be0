export * from './channels';
export * from './connection';
export * from './script';
export type { Redis } from 'ioredis';
