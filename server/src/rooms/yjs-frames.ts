import { FRAME } from '@streamfiddle/core/rooms';
import * as decoding from 'lib0/decoding';
import * as encoding from 'lib0/encoding';
import { messageYjsSyncStep1, messageYjsSyncStep2, messageYjsUpdate } from 'y-protocols/sync';
import type { Announcement } from './presence-board';

const SYNC_KINDS = {
  /** Carries a state vector, and asks for what that lacks. */
  ask: messageYjsSyncStep1,
  answer: messageYjsSyncStep2,
  update: messageYjsUpdate,
} as const;
type SyncKind = keyof typeof SYNC_KINDS;

/** A client repeats what it hears of everyone in the room, and no more. */
const MOST_ANNOUNCEMENTS = 10_000;
/** It takes under ten bytes for each tab that has ever edited the room. */
const STATE_VECTOR_BYTES = 1024 * 1024;

export type ClientFrame =
  | { type: SyncKind; payload: Uint8Array }
  | { type: 'awareness'; announcements: Announcement[] }
  | { type: 'queryAwareness' }
  | { type: 'save'; mark: number }
  | { type: 'unknown' };

export function syncFrame(kind: SyncKind, payload: Uint8Array): Uint8Array {
  return encoding.encode((encoder) => {
    encoding.writeVarUint(encoder, FRAME.sync);
    encoding.writeVarUint(encoder, SYNC_KINDS[kind]);
    encoding.writeVarUint8Array(encoder, payload);
  });
}

export function awarenessFrame(announcements: readonly Announcement[]): Uint8Array {
  const payload = encoding.encode((encoder) => {
    encoding.writeVarUint(encoder, announcements.length);
    for (const { client, clock, state } of announcements) {
      encoding.writeVarUint(encoder, client);
      encoding.writeVarUint(encoder, clock);
      encoding.writeVarString(encoder, state ?? 'null');
    }
  });
  return encoding.encode((encoder) => {
    encoding.writeVarUint(encoder, FRAME.awareness);
    encoding.writeVarUint8Array(encoder, payload);
  });
}

/** A copy: lib0 reads past the end of a view, and Node's buffers share their memory with others. */
function readBytes(decoder: decoding.Decoder): Uint8Array {
  const length = decoding.readVarUint(decoder);
  if (length > decoder.arr.length - decoder.pos) throw new RangeError('The frame is cut short.');
  return new Uint8Array(decoding.readUint8Array(decoder, length));
}

function readAnnouncements(payload: Uint8Array): Announcement[] {
  const decoder = decoding.createDecoder(payload);
  const announcements: Announcement[] = [];
  const count = decoding.readVarUint(decoder);
  if (count > MOST_ANNOUNCEMENTS) throw new RangeError('The frame names too many people.');
  for (let left = count; left > 0; left--) {
    const client = decoding.readVarUint(decoder);
    const clock = decoding.readVarUint(decoder);
    const state = decoding.readVarString(decoder);
    announcements.push({ client, clock, state: state === 'null' ? null : state });
  }
  return announcements;
}

/** Throws if the frame is malformed. */
export function readFrame(frame: Uint8Array): ClientFrame {
  const decoder = decoding.createDecoder(frame);
  switch (decoding.readVarUint(decoder)) {
    case FRAME.sync: {
      const code = decoding.readVarUint(decoder);
      const type = (Object.keys(SYNC_KINDS) as SyncKind[]).find((k) => SYNC_KINDS[k] === code);
      if (type === 'ask' && frame.length > STATE_VECTOR_BYTES)
        throw new RangeError('The state vector is too long.');
      return type ? { type, payload: readBytes(decoder) } : { type: 'unknown' };
    }
    case FRAME.awareness:
      return { type: 'awareness', announcements: readAnnouncements(readBytes(decoder)) };
    case FRAME.queryAwareness:
      return { type: 'queryAwareness' };
    case FRAME.save:
      return { type: 'save', mark: decoding.readVarUint(decoder) };
    default:
      return { type: 'unknown' };
  }
}
