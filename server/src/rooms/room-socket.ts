import { joinRoomSchema } from '@streamfiddle/core/rooms';
import type { RoomClientMessages, RoomServerMessages } from '@streamfiddle/core/rooms';
import type { SocketReply } from '@streamfiddle/core/runs';
import type { FastifyBaseLogger } from 'fastify';
import type { Socket } from 'socket.io';
import { Refusal } from '../http/refusal';
import { refusedReply, replyTo, type Unchecked } from '../http/socket-replies';
import type { Sockets } from '../http/sockets';
import { identify, linksFor, revoked } from './access';
import type { LiveRoom } from './live-room';
import type { Rooms } from './rooms';

const ROOMS_PER_SOCKET = 16;

type RoomSocket = Socket<Unchecked<RoomClientMessages>, RoomServerMessages>;

/** Keeps the socket told of the room, until the returned function is called or its token ends. */
function follow(socket: RoomSocket, room: LiveRoom, token: string): () => void {
  const roomId = room.id;
  let release: (() => void) | undefined = room.hold();

  function leave(): void {
    room.off('state', sendState).off('changed', sendChange);
    release?.();
    release = undefined;
  }

  function sendState(): void {
    const { access, latest } = room;
    const role = identify(access, token)?.role;
    if (role) {
      const state = { role, locked: access.locked, links: linksFor(access, role), latest };
      socket.emit('room:state', { roomId, state });
    } else {
      const { message, code } = revoked();
      socket.emit('room:closed', { roomId, error: message, code });
      leave();
    }
  }

  function sendChange(topic: string): void {
    socket.emit('room:changed', { roomId, topic });
  }

  room.on('state', sendState).on('changed', sendChange);
  sendState();
  return leave;
}

export function serveRoomSockets(
  { io }: Sockets,
  { rooms, log }: { rooms: Rooms; log: FastifyBaseLogger },
): void {
  io.on('connection', (socket: RoomSocket) => {
    /** An entry is made at once, so that a leave can overtake a join that is still loading. */
    const joined = new Map<string, { leave?: () => void }>();

    function leave(roomId: string): void {
      joined.get(roomId)?.leave?.();
      joined.delete(roomId);
    }

    async function join(request: unknown): Promise<void> {
      const { data } = joinRoomSchema.safeParse(request);
      if (!data) throw new Refusal(400, 'BAD_REQUEST', 'Send {roomId, token}.');
      leave(data.roomId);
      if (joined.size >= ROOMS_PER_SOCKET) {
        throw new Refusal(429, 'TOO_MANY_ROOMS', `A socket can join ${ROOMS_PER_SOCKET} rooms.`);
      }
      const entry: { leave?: () => void } = {};
      const wanted = (): boolean => joined.get(data.roomId) === entry;
      joined.set(data.roomId, entry);
      try {
        const { room } = await rooms.enter(data.roomId, data.token);
        if (wanted()) entry.leave = follow(socket, room, data.token);
      } catch (error) {
        if (wanted()) joined.delete(data.roomId);
        throw error;
      }
    }

    function refusalOf(error: unknown): SocketReply {
      if (error instanceof Refusal) return refusedReply(error);
      log.error({ err: error }, 'room failed to open');
      return { ok: false, error: 'The room cannot be opened just now.', code: 'INTERNAL' };
    }

    socket.on('room:join', (request, callback) => {
      void join(request)
        .then((): SocketReply => ({ ok: true }), refusalOf)
        .then(replyTo(callback));
    });
    socket.on('room:leave', (request) => {
      const { data } = joinRoomSchema.pick({ roomId: true }).safeParse(request);
      if (data) leave(data.roomId);
    });
    socket.on('disconnect', () => {
      for (const roomId of joined.keys()) leave(roomId);
    });
  });
}
