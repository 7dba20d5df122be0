import type { App } from '../http/app';
import type { Sockets } from '../http/sockets';
import { addRoomRoutes } from './room-routes';
import { serveRoomSockets } from './room-socket';
import { createRooms, type Rooms, type RoomsParts } from './rooms';
import { serveYjs } from './yjs-socket';

export type { Rooms } from './rooms';

/** Serves rooms over HTTP, Yjs and Socket.IO. */
export function addRooms(app: App, parts: Omit<RoomsParts, 'log'> & { sockets: Sockets }): Rooms {
  const { log } = app;
  const rooms = createRooms({ ...parts, log });
  addRoomRoutes(app, rooms);
  serveYjs(parts.sockets, { rooms, limits: parts.limits, log });
  serveRoomSockets(parts.sockets, { rooms, log });
  app.addHook('onClose', () => rooms.close());
  return rooms;
}
