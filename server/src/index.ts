export type { ServerConfig } from './config';
export { startServer, type Server } from './server';
