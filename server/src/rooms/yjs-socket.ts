import type { Limits } from '@streamfiddle/core/limits';
import { CLOSE, tokenOfProtocols } from '@streamfiddle/core/rooms';
import type { FastifyBaseLogger } from 'fastify';
import { WebSocketServer, type WebSocket } from 'ws';
import { Refusal } from '../http/refusal';
import type { Sockets } from '../http/sockets';
import type { Rooms } from './rooms';
import { serveYjsConnection } from './yjs-connection';

const PATH = '/yjs/';
/** Beyond the document itself: the framing of an update, or what a slow reader may lag by. */
const SLACK_BYTES = 1024 * 1024;
/** For large frames only: a client gives up on a document that takes 30 s to arrive. */
const COMPRESSION = {
  threshold: 16 * 1024,
  serverNoContextTakeover: true,
  clientNoContextTakeover: true,
  zlibDeflateOptions: { level: 1 },
};

function closeCode({ status }: Refusal): number {
  if (status === 404) return CLOSE.noSuchRoom;
  return status === 401 || status === 403 ? CLOSE.unauthorized : CLOSE.tryAgain;
}

interface YjsParts {
  rooms: Rooms;
  limits: Limits;
  spend: (address: string, bytes: number) => void;
  log: FastifyBaseLogger;
}

export function serveYjs(sockets: Sockets, { rooms, limits, spend, log }: YjsParts): void {
  const maxBytes = limits.roomBytes + SLACK_BYTES;
  const options = { noServer: true, clientTracking: false };
  const admitting = new WebSocketServer({
    ...options,
    maxPayload: maxBytes,
    perMessageDeflate: COMPRESSION,
  });
  // y-websocket retries an HTTP refusal for ever, so a refusal is an accepted socket, then closed.
  const refusing = new WebSocketServer({ ...options, maxPayload: SLACK_BYTES });

  sockets.onUpgrade(PATH, (request, stream, head, address) => {
    const [path = '', query = ''] = (request.url ?? '').split('?', 2);
    const roomId = path.slice(PATH.length);
    const token =
      tokenOfProtocols(request.headers['sec-websocket-protocol']) ??
      new URLSearchParams(query).get('token') ??
      '';
    stream.on('error', () => stream.destroy());

    function upgrade(server: WebSocketServer, use: (socket: WebSocket) => void): void {
      server.handleUpgrade(request, stream, head, (socket) => {
        // ws closes the socket itself after an error.
        socket.on('error', () => undefined);
        use(socket);
      });
    }

    // The handshake waits for the room, so the client's first frame cannot come too early.
    rooms.enter(roomId, token).then(
      ({ room, identity }) => {
        upgrade(admitting, (socket) => {
          serveYjsConnection(socket, room, {
            token,
            identity,
            maxBufferedBytes: maxBytes,
            spend: (bytes) => spend(address, bytes),
          });
        });
      },
      (error: unknown) => {
        if (!(error instanceof Refusal)) log.error({ err: error, roomId }, 'room failed to open');
        upgrade(refusing, (socket) => {
          if (error instanceof Refusal) socket.close(closeCode(error), error.message);
          else socket.close(CLOSE.tryAgain, 'The room cannot be opened just now.');
        });
      },
    );
  });
}
