import type { IncomingMessage } from 'node:http';
import type { Duplex } from 'node:stream';
import { Server as SocketServer } from 'socket.io';
import type { ServerConfig } from '../config';
import type { App } from './app';
import { isOwnOrigin } from './origin';
import { addressOf } from './storage-quota';

export type UpgradeHandler = (
  request: IncomingMessage,
  socket: Duplex,
  head: Buffer,
  address: string,
) => void;

/** The WebSockets that share the HTTP port. Other sites' pages are refused on all of them. */
export interface Sockets {
  readonly io: SocketServer;
  /** Hands over every upgrade whose path starts with the prefix. */
  onUpgrade(prefix: string, handler: UpgradeHandler): void;
}

const SOCKET_IO_PATH = '/socket.io/';
/** Clients send cursors and acknowledgements; anything large goes by HTTP. */
const MESSAGE_BYTES = 64 * 1024;

function refuse(socket: Duplex, status: string): void {
  socket.on('error', () => socket.destroy());
  socket.end(`HTTP/1.1 ${status}\r\nConnection: close\r\n\r\n`, () => socket.destroy());
}

export function createSockets(app: App, config: ServerConfig): Sockets {
  const handlers = new Map<string, UpgradeHandler>();
  const upgraded = new Set<Duplex>();
  const io = new SocketServer(app.server, {
    path: SOCKET_IO_PATH,
    // Long polling would need sticky sessions.
    transports: ['websocket'],
    serveClient: false,
    destroyUpgrade: false,
    maxHttpBufferSize: MESSAGE_BYTES,
    allowRequest: (request, answer) => answer(null, isOwnOrigin(request, config)),
  });

  app.server.on('upgrade', (request: IncomingMessage, socket: Duplex, head: Buffer) => {
    upgraded.add(socket);
    socket.once('close', () => upgraded.delete(socket));
    const path = request.url ?? '';
    if (path.startsWith(SOCKET_IO_PATH)) return;
    const [, handler] = [...handlers].find(([prefix]) => path.startsWith(prefix)) ?? [];
    if (!handler) refuse(socket, '404 Not Found');
    else if (!isOwnOrigin(request, config)) refuse(socket, '403 Forbidden');
    else handler(request, socket, head, addressOf(request, config.trustProxy ?? false));
  });

  // Dropping the connection, unlike a Socket.IO disconnect, makes clients reconnect by themselves.
  app.addHook('preClose', (done) => {
    io.engine.close();
    for (const socket of upgraded) socket.destroy();
    done();
  });

  return { io, onUpgrade: (prefix, handler) => handlers.set(prefix, handler) };
}
