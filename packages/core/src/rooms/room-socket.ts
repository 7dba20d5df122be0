import { z } from 'zod';
import type { LiveState } from '../rules/live-state';
import type { SocketReply } from '../runs/run-socket';
import type { RoomState } from './room';

export const joinRoomSchema = z.object({ roomId: z.string(), token: z.string() });
export type JoinRoom = z.infer<typeof joinRoomSchema>;

export interface RoomClientMessages {
  /** Sends the room's state, and again whenever it changes. Repeat it on reconnect. */
  'room:join': (request: JoinRoom, reply: (answer: SocketReply) => void) => void;
  'room:leave': (request: { roomId: string }) => void;
  /** In a joined room, sends `live:state` before the reply, and again as it changes. */
  'live:watch': (request: { roomId: string }, reply: (answer: SocketReply) => void) => void;
  'live:unwatch': (request: { roomId: string }) => void;
}

export interface RoomServerMessages {
  'room:state': (message: { roomId: string; state: RoomState }) => void;
  /** Something that belongs to the room has changed: fetch it again. */
  'room:changed': (message: { roomId: string; topic: string }) => void;
  /** Each takes the place of the last, so a slow reader is sent fewer. */
  'live:state': (message: { roomId: string } & LiveState) => void;
  /** The token no longer opens the room. Nothing more follows. */
  'room:closed': (message: { roomId: string; error: string; code: string }) => void;
}
