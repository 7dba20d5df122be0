import { setTimeout as sleep } from 'node:timers/promises';
import { CLOSE, mayEdit, saveFrame } from '@streamfiddle/core/rooms';
import type { WebSocket } from 'ws';
import * as Y from 'yjs';
import { QuotaRefusal } from '../http/storage-quota';
import { identify, type Identity } from './access';
import type { LiveRoom } from './live-room';
import { piecesAddedBy } from './update-size';
import { awarenessFrame, readFrame, syncFrame, type ClientFrame } from './yjs-frames';

/** A socket that has not answered one ping by the next is dropped. */
const PING_MS = 30_000;
/** Browsers slow a hidden tab's timers, but not its messages: each of these lets it renew its presence. */
const WAKE_MS = 10_000;
const SAVE_RETRY_MS = 500;

export interface YjsGuest {
  token: string;
  identity: Identity;
  /** A reader further behind is dropped. It loses nothing: it syncs afresh when it reconnects. */
  maxBufferedBytes: number;
  /** Throws a QuotaRefusal if the guest's address may not store so many more bytes. */
  spend(bytes: number): void;
}

/** Speaks the y-websocket protocol between one socket and a room. */
export function serveYjsConnection(socket: WebSocket, room: LiveRoom, guest: YjsGuest): void {
  const { identity } = guest;
  const { document, presence } = room;
  const isOpen = (): boolean => socket.readyState === socket.OPEN;
  let writable = mayEdit(identity.role, room.access.locked);
  /** The client holds edits that were refused, so it must not be told that all is saved. */
  let refused = false;
  let unansweredMark: number | null = null;
  let answering = false;
  let alive = true;

  function send(frame: Uint8Array): void {
    if (!isOpen()) return;
    if (socket.bufferedAmount > guest.maxBufferedBytes) socket.terminate();
    else socket.send(frame);
  }

  function askForEdits(): void {
    send(syncFrame('ask', Y.encodeStateVector(document.doc)));
  }

  async function answerMarks(): Promise<void> {
    if (answering) return;
    answering = true;
    while (unansweredMark !== null && !refused && isOpen()) {
      const mark = unansweredMark;
      try {
        await document.save();
        send(saveFrame(mark));
        if (unansweredMark === mark) unansweredMark = null;
      } catch {
        // The room's own save has logged it.
        await sleep(SAVE_RETRY_MS);
      }
    }
    answering = false;
  }

  function edit(update: Uint8Array, complete: boolean): void {
    if (!writable) {
      // A watch link's frames are not even read.
      refused ||=
        identity.role === 'view' ||
        piecesAddedBy(update) === Infinity ||
        !Y.snapshotContainsUpdate(Y.snapshot(document.doc), update);
    } else if (document.backedUp) {
      socket.close(CLOSE.tryAgain, 'Edits cannot be saved just now.');
    } else if (!document.apply(update, socket, () => guest.spend(update.length))) {
      socket.close(CLOSE.tooLarge, 'That edit would make the room too large.');
    } else {
      if (complete) refused = false;
      room.saveSoon();
    }
  }

  function receive(frame: ClientFrame): void {
    switch (frame.type) {
      case 'ask':
        send(syncFrame('answer', Y.encodeStateAsUpdate(document.doc, frame.payload)));
        break;
      case 'answer':
      case 'update':
        edit(frame.payload, frame.type === 'answer');
        break;
      case 'awareness':
        for (const announced of frame.announcements) presence.announce(socket, identity, announced);
        break;
      case 'queryAwareness':
        send(awarenessFrame(presence.all()));
        break;
      case 'save':
        unansweredMark = frame.mark;
        break;
      case 'unknown':
        break;
    }
    void answerMarks();
  }

  function relay(frame: Uint8Array, sender?: unknown): void {
    if (sender !== socket) send(frame);
  }

  function reauthorize(): void {
    if (!identify(room.access, guest.token)) {
      socket.close(CLOSE.unauthorized, 'This link no longer opens the room.');
      presence.leave(socket);
      return;
    }
    const wasWritable = writable;
    writable = mayEdit(identity.role, room.access.locked);
    if (writable && !wasWritable) askForEdits();
  }

  const release = room.hold(identity.role);
  const pings = setInterval(() => {
    if (alive) socket.ping();
    else socket.terminate();
    alive = false;
  }, PING_MS);
  const wakes = setInterval(() => send(awarenessFrame([])), WAKE_MS);
  room.on('frame', relay).on('state', reauthorize);

  socket.on('pong', () => (alive = true));
  socket.on('message', (data: Buffer) => {
    // ws goes on delivering frames until the client agrees to close.
    if (!isOpen()) return;
    try {
      receive(readFrame(data));
    } catch (error) {
      // The client keeps its edits, and offers them again each time that it reconnects.
      if (error instanceof QuotaRefusal) socket.close(CLOSE.tryAgain, error.message);
      else socket.close(CLOSE.malformed, 'That frame is malformed.');
    }
  });
  socket.on('close', () => {
    clearInterval(pings);
    clearInterval(wakes);
    room.off('frame', relay).off('state', reauthorize);
    presence.leave(socket);
    release();
  });

  // Asked before anything is answered, so a client has sent its edits by the time it is synced.
  askForEdits();
  send(awarenessFrame(presence.all()));
}
