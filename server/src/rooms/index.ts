import type { App } from '../http/app';
import { createOnce } from '../http/once';
import type { Sockets } from '../http/sockets';
import { addAccessRoutes } from './access-routes';
import { addHistoryRoutes } from './history-routes';
import { addRoomRoutes } from './room-routes';
import { createRooms, type Rooms, type RoomsParts } from './rooms';
import { serveYjs } from './yjs-socket';

export { serveRoomSockets } from './room-socket';
export type { Rooms } from './rooms';

/** Serves rooms over HTTP and Yjs. */
export function addRooms(app: App, parts: Omit<RoomsParts, 'log'> & { sockets: Sockets }): Rooms {
  const { log } = app;
  const rooms = createRooms({ ...parts, log });
  const once = createOnce(parts.redis);
  addRoomRoutes(app, rooms, once);
  addAccessRoutes(app, rooms, once);
  addHistoryRoutes(app, rooms, once);
  const spend = (address: string, bytes: number): void => app.storageQuota.spend(address, bytes);
  serveYjs(parts.sockets, { rooms, limits: parts.limits, spend, log });
  app.addHook('onClose', () => rooms.close());
  return rooms;
}
