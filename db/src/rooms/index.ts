export * from './room-bus';
export * from './room-store';
export * from './version-store';
export type { RoomAccess } from './schema';
