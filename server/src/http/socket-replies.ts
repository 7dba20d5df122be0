import type { SocketReply } from '@streamfiddle/core/runs';
import type { Refusal } from './refusal';

/** A client's messages as they arrive: whatever it chose to send. */
export type Unchecked<Messages> = Record<
  keyof Messages,
  (request: unknown, callback: unknown) => void
>;

export type Reply = (answer: SocketReply) => void;

/** A client that wants no answer sends no callback. */
export function replyTo(callback: unknown): Reply {
  return typeof callback === 'function' ? (callback as Reply) : () => undefined;
}

export function refusedReply({ message, code }: Refusal): SocketReply {
  return { ok: false, error: message, code };
}
