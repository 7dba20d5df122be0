import {
  joinRoomSchema,
  type RoomClientMessages,
  type RoomServerMessages,
} from '@streamfiddle/core/rooms';
import type { LiveState } from '@streamfiddle/core/rules';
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

const inRoomSchema = joinRoomSchema.pick({ roomId: true });

type RoomSocket = Socket<Unchecked<RoomClientMessages>, RoomServerMessages>;

/** Says whether it took the state. If not, it is offered the next one, changed or not. */
export type LiveViewer = (state: LiveState) => boolean;

/** Keeps viewers told of a room's stream and rules. */
export interface LiveFeed {
  /** Resolves once the viewer has been offered a state that was read after this call. */
  watch(room: LiveRoom, viewer: LiveViewer): Promise<void>;
  unwatch(room: LiveRoom, viewer: LiveViewer): void;
}

interface Following {
  watchLive(): Promise<void>;
  unwatchLive(): void;
  leave(): void;
}

function notJoined(): Refusal {
  return new Refusal(409, 'NOT_JOINED', 'Join the room first, with room:join.');
}

/** Keeps the socket told of the room, until it leaves or its token ends. */
function follow(socket: RoomSocket, room: LiveRoom, token: string, live: LiveFeed): Following {
  const roomId = room.id;
  let release: (() => void) | undefined = room.hold(identify(room.access, token)?.role);
  let liveQueued = false;

  function leave(): void {
    room.off('state', sendState).off('changed', sendChange);
    live.unwatch(room, sendLive);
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

  function sendLive(state: LiveState): boolean {
    // States would pile up behind a socket that has stopped reading.
    if (liveQueued) return false;
    liveQueued = true;
    socket.conn.once('drain', () => (liveQueued = false));
    socket.emit('live:state', { roomId, ...state });
    return true;
  }

  room.on('state', sendState).on('changed', sendChange);
  sendState();
  return {
    leave,
    watchLive: () => (release ? live.watch(room, sendLive) : Promise.reject(revoked())),
    unwatchLive: () => live.unwatch(room, sendLive),
  };
}

export function serveRoomSockets(
  { io }: Sockets,
  { rooms, live, log }: { rooms: Rooms; live: LiveFeed; log: FastifyBaseLogger },
): void {
  io.on('connection', (socket: RoomSocket) => {
    /** An entry is made at once, so that a leave can overtake a join that is still loading. */
    const joined = new Map<string, { following?: Following }>();

    function leave(roomId: string): void {
      joined.get(roomId)?.following?.leave();
      joined.delete(roomId);
    }

    async function join(request: unknown): Promise<void> {
      const { data } = joinRoomSchema.safeParse(request);
      if (!data) throw new Refusal(400, 'BAD_REQUEST', 'Send {roomId, token}.');
      leave(data.roomId);
      if (joined.size >= ROOMS_PER_SOCKET) {
        throw new Refusal(429, 'TOO_MANY_ROOMS', `A socket can join ${ROOMS_PER_SOCKET} rooms.`);
      }
      const entry: { following?: Following } = {};
      const wanted = (): boolean => joined.get(data.roomId) === entry;
      joined.set(data.roomId, entry);
      try {
        const { room } = await rooms.enter(data.roomId, data.token);
        if (wanted()) entry.following = follow(socket, room, data.token, live);
      } catch (error) {
        if (wanted()) joined.delete(data.roomId);
        throw error;
      }
    }

    function followingOf(request: unknown): Following | undefined {
      const { data } = inRoomSchema.safeParse(request);
      return data && joined.get(data.roomId)?.following;
    }

    function refusalOf(error: unknown): SocketReply {
      if (error instanceof Refusal) return refusedReply(error);
      log.error({ err: error }, 'room failed to open');
      return { ok: false, error: 'The room cannot be opened just now.', code: 'INTERNAL' };
    }

    function answer(work: Promise<void>, callback: unknown): void {
      void work.then((): SocketReply => ({ ok: true }), refusalOf).then(replyTo(callback));
    }

    socket.on('room:join', (request, callback) => answer(join(request), callback));
    socket.on('room:leave', (request) => {
      const { data } = inRoomSchema.safeParse(request);
      if (data) leave(data.roomId);
    });
    socket.on('live:watch', (request, callback) => {
      answer(followingOf(request)?.watchLive() ?? Promise.reject(notJoined()), callback);
    });
    socket.on('live:unwatch', (request) => followingOf(request)?.unwatchLive());
    socket.on('disconnect', () => {
      for (const roomId of joined.keys()) leave(roomId);
    });
  });
}
