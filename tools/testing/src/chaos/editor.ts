import { SaveTracker, type CreatedRoom } from '@streamfiddle/core/rooms';
import { FiddleDocument } from '@streamfiddle/document';
import { randomUUID } from 'node:crypto';
import { WebSocket } from 'ws';
import { WebsocketProvider } from 'y-websocket';
import { apiClient } from '../api-client';
import { until } from '../until';
import { pick, type Actor, type Random } from './actor';

/**
 * Opens the room, adds a line, and leaves as soon as it is shown as saved. Each visit starts from
 * an empty document, so no client can put back what a server has lost.
 */
export function editor(urls: string[], random: Random, room: CreatedRoom): Actor {
  const saved: string[] = [];
  return {
    get done() {
      return saved.length;
    },
    async act() {
      const document = new FiddleDocument();
      const address = `${pick(urls, random).replace('http', 'ws')}/yjs`;
      const provider = new WebsocketProvider(address, room.id, document.doc, {
        params: { token: room.editToken },
        WebSocketPolyfill: WebSocket as unknown as typeof globalThis.WebSocket,
        disableBc: true,
        maxBackoffTime: 500,
      });
      try {
        const tracker = new SaveTracker(provider, () => undefined);
        const line = `-- ${randomUUID()}`;
        document.text('query').insert(0, `${line}\n`);
        await until(() => tracker.saved);
        saved.push(line);
      } finally {
        provider.destroy();
        document.doc.destroy();
      }
    },
    async audit() {
      const { body } = await apiClient(pick(urls, random)).get<{ query: string }>(
        `/api/rooms/${room.id}`,
        { token: room.viewToken },
      );
      const lines = body.query.split('\n');
      return saved
        .filter((line) => lines.filter((other) => other === line).length !== 1)
        .map((line) => `The edit "${line}" was saved and is lost or doubled.`);
    },
  };
}
