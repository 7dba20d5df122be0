import { SaveTracker, type CreatedRoom } from '@streamfiddle/core/rooms';
import { FiddleDocument } from '@streamfiddle/document';
import { apiClient, sharedStack, until } from '@streamfiddle/testing';
import { once } from 'node:events';
import { io } from 'socket.io-client';
import { onTestFinished } from 'vitest';
import { WebSocket } from 'ws';
import { WebsocketProvider } from 'y-websocket';

export const socketUrl = (url) => `${url.replace('http', 'ws')}/yjs`;

export async function createRoom(fiddle = {}, url?) {
  const answer = await apiClient(url).post<CreatedRoom>('/api/rooms', { query: '', ...fiddle });
  return answer.body;
}

/** The stock y-websocket client, with the tracker that the page uses. */
export function connect(id, token, url = sharedStack().url) {
  const document = new FiddleDocument();
  const provider = new WebsocketProvider(socketUrl(url), id, document.doc, {
    params: { token },
    WebSocketPolyfill: WebSocket,
    disableBc: true,
    maxBackoffTime: 200,
  });
  // Node warns at ten listeners, and each provider adds one.
  process.off('exit', provider._exitHandler);
  const tracker = new SaveTracker(provider, () => client.onSave?.());
  const client = {
    document,
    provider,
    tracker,
    query: document.text('query'),
    closedWith: null,
    onSave: null,
    saved: () => until(() => tracker.saved),
    shows: (text) => until(() => client.query.toJSON() === text, { what: `the text ${text}` }),
    others: () =>
      [...provider.awareness.getStates()]
        .filter(([peer]) => peer !== document.doc.clientID)
        .map(([, state]) => state),
    close() {
      provider.destroy();
      document.doc.destroy();
    },
  };
  provider.on('closed', ({ code }) => (client.closedWith = code));
  onTestFinished(client.close);
  return client;
}

export async function join(id, token, url?) {
  const client = connect(id, token, url);
  await until(() => client.provider.synced);
  return client;
}

/** A bare socket, for frames that the stock client would not send. */
export async function connectRaw(id, token, url = sharedStack().url) {
  const socket = new WebSocket(`${socketUrl(url)}/${id}?token=${token}`, {
    perMessageDeflate: false,
  });
  const frames = [];
  socket.on('message', (frame) => frames.push(frame));
  const closed = once(socket, 'close').then(([code]) => code);
  onTestFinished(() => socket.terminate());
  await once(socket, 'open');
  /** The server answers a ping after every frame that was sent before it. */
  async function handled() {
    socket.ping();
    await once(socket, 'pong');
  }
  return { socket, frames, closed, handled };
}

/** Follows a room's state over Socket.IO. */
export async function followRoom(roomId, token, url = sharedStack().url) {
  const socket = io(url, { transports: ['websocket'], forceNew: true });
  onTestFinished(() => void socket.close());
  const follower = { socket, state: null, topics: [], closed: null, answer: null };
  socket.on('room:state', ({ state }) => (follower.state = state));
  socket.on('room:changed', ({ topic }) => follower.topics.push(topic));
  socket.on('room:closed', ({ code }) => (follower.closed = code));
  follower.answer = await socket.emitWithAck('room:join', { roomId, token });
  return follower;
}
