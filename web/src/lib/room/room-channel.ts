import type { RoomClientMessages, RoomServerMessages, RoomState } from '@streamfiddle/core/rooms';
import type { LiveState } from '@streamfiddle/core/rules';
import type { Socket } from 'socket.io-client';
import { connection } from '$lib/runs/connection';

const RETRY_MS = 2000;
const FINAL_CODES = ['INVALID_TOKEN', 'TOKEN_REQUIRED', 'NOT_FOUND'];

export interface RoomListener {
  state(state: RoomState): void;
  /** `*` where anything may have changed unheard. */
  changed(topic: string): void;
  closed(): void;
}

export interface RoomChannel {
  /** Tells this listener of the stream and its rules, across reconnects. Null stops that. */
  watchLive(listener: ((state: LiveState) => void) | null): void;
  /** Resolves once the listener has been told what holds now, or that cannot be had. */
  refreshLive(): Promise<void>;
  leave(): void;
}

/** Follows a room on the page's Socket.IO connection. */
export function joinRoom(roomId: string, token: string, listener: RoomListener): RoomChannel {
  let socket: Socket<RoomServerMessages, RoomClientMessages> | undefined;
  let retry: ReturnType<typeof setTimeout> | undefined;
  let liveListener: ((state: LiveState) => void) | null = null;
  let left = false;

  const onState: RoomServerMessages['room:state'] = (message) => {
    if (message.roomId === roomId) listener.state(message.state);
  };
  const onChanged: RoomServerMessages['room:changed'] = (message) => {
    if (message.roomId === roomId) listener.changed(message.topic);
  };
  const onClosed: RoomServerMessages['room:closed'] = (message) => {
    if (message.roomId === roomId) listener.closed();
  };
  const onLive: RoomServerMessages['live:state'] = (message) => {
    if (message.roomId === roomId) liveListener?.(message);
  };

  async function refreshLive(): Promise<void> {
    if (!liveListener || !socket?.connected) return;
    // After a refusal or a lost connection, the next join asks again.
    await socket.emitWithAck('live:watch', { roomId }).catch(() => undefined);
  }

  function join(): void {
    clearTimeout(retry);
    if (!socket?.connected) return;
    socket.emit('room:join', { roomId, token }, (answer) => {
      if (left) return;
      if (answer.ok) {
        listener.changed('*');
        void refreshLive();
      } else if (FINAL_CODES.includes(answer.code)) listener.closed();
      else retry = setTimeout(join, RETRY_MS);
    });
  }

  void connection.socket().then((opened) => {
    if (left) return;
    socket = opened;
    socket.on('connect', join).on('room:state', onState).on('live:state', onLive);
    socket.on('room:changed', onChanged).on('room:closed', onClosed);
    join();
  });
  return {
    refreshLive,

    watchLive(next) {
      liveListener = next;
      if (next) void refreshLive();
      else if (socket?.connected) socket.emit('live:unwatch', { roomId });
    },

    leave() {
      left = true;
      clearTimeout(retry);
      socket?.off('connect', join).off('room:state', onState).off('live:state', onLive);
      socket?.off('room:changed', onChanged).off('room:closed', onClosed);
      if (socket?.connected) socket.emit('room:leave', { roomId });
    },
  };
}
