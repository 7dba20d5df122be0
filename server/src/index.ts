export type { ServerConfig } from './config';
export { startServer, type Server } from './server';
export { takeDownFiddle } from './fiddles/take-down';
