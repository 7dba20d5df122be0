export * from './fiddle-store';
export type { Hold, NewRecording } from './holds';
