import type { App } from '../http/app';
import type { Sockets } from '../http/sockets';
import { addRoomRoutes } from './room-routes';
import { createRooms, type Rooms, type RoomsParts } from './rooms';
import { serveYjs } from './yjs-socket';

export { serveRoomSockets } from './room-socket';
export type { Rooms } from './rooms';

/** Serves rooms over HTTP and Yjs. */
export function addRooms(app: App, parts: Omit<RoomsParts, 'log'> & { sockets: Sockets }): Rooms {
  const { log } = app;
  const rooms = createRooms({ ...parts, log });
  addRoomRoutes(app, rooms);
  serveYjs(parts.sockets, { rooms, limits: parts.limits, log });
  app.addHook('onClose', () => rooms.close());
  return rooms;
}
