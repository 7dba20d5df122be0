import type { RoomClientMessages, RoomServerMessages, RoomState } from '@streamfiddle/core/rooms';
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

/** Follows a room's state on the page's Socket.IO connection, until the result is called. */
export function joinRoom(roomId: string, token: string, listener: RoomListener): () => void {
  let socket: Socket<RoomServerMessages, RoomClientMessages> | undefined;
  let retry: ReturnType<typeof setTimeout> | undefined;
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

  function join(): void {
    clearTimeout(retry);
    if (!socket?.connected) return;
    socket.emit('room:join', { roomId, token }, (answer) => {
      if (left) return;
      if (answer.ok) listener.changed('*');
      else if (FINAL_CODES.includes(answer.code)) listener.closed();
      else retry = setTimeout(join, RETRY_MS);
    });
  }

  function open(): void {
    connection.socket().then(
      (opened) => {
        if (left) return;
        socket = opened;
        socket.on('connect', join).on('room:state', onState);
        socket.on('room:changed', onChanged).on('room:closed', onClosed);
        join();
      },
      () => {
        if (!left) retry = setTimeout(open, RETRY_MS);
      },
    );
  }

  open();
  return () => {
    left = true;
    clearTimeout(retry);
    socket?.off('connect', join).off('room:state', onState);
    socket?.off('room:changed', onChanged).off('room:closed', onClosed);
    if (socket?.connected) socket.emit('room:leave', { roomId });
  };
}
