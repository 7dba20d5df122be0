import type { SocketReply } from '@streamfiddle/core/runs';

export interface WorkshopClientMessages {
  /** Replaces the socket's earlier watch, and shows a learner as present. Repeat it on reconnect. */
  'workshop:watch': (
    request: { code: string; token: string },
    reply: (answer: SocketReply) => void,
  ) => void;
  'workshop:unwatch': () => void;
}

export interface WorkshopServerMessages {
  /** Fetch the workshop again. It carries no data, so each role sees only what its route gives. */
  'workshop:changed': () => void;
}
