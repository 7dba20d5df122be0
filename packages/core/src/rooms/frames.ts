import * as encoding from 'lib0/encoding';

/** The first number of each frame on `/yjs/{id}`. All but `save` are y-websocket's own. */
export const FRAME = {
  sync: 0,
  awareness: 1,
  queryAwareness: 3,
  /**
   * Carries a number. The server sends it back once Postgres has committed every edit sent before
   * it. A client that never asks never gets one.
   */
  save: 100,
} as const;

/** y-websocket gives up on 4400-4499 and reconnects after any other code. */
export const CLOSE = {
  malformed: 4400,
  /** The token is wrong, its link was renewed, or its holder was removed. */
  unauthorized: 4401,
  noSuchRoom: 4404,
  tooLarge: 4413,
  /** The server is stopping, cannot reach its database, or has no place for another socket. */
  tryAgain: 4503,
} as const;

/** Offered first, since the server answers with the first and must not repeat the token. */
const YJS_PROTOCOL = 'streamfiddle';
const TOKEN_PROTOCOL = 'token.';

/** A browser can set no other header on a WebSocket, and a URL ends up in proxies' logs. */
export function protocolsFor(token: string): string[] {
  return [YJS_PROTOCOL, TOKEN_PROTOCOL + token];
}

export function tokenOfProtocols(header: string | undefined): string | undefined {
  const offered = header?.split(',').map((protocol) => protocol.trim());
  const carrier = offered?.find((protocol) => protocol.startsWith(TOKEN_PROTOCOL));
  return carrier?.slice(TOKEN_PROTOCOL.length);
}

export function saveFrame(mark: number): Uint8Array<ArrayBuffer> {
  return encoding.encode((encoder) => {
    encoding.writeVarUint(encoder, FRAME.save);
    encoding.writeVarUint(encoder, mark);
  });
}
