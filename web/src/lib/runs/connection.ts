import type { RunBatch, RunEvent, SocketReply } from '@streamfiddle/core/runs';
import type { Socket } from 'socket.io-client';
import { loadPart } from '$lib/ui/load-part';

export interface RunWatcher {
  /** The last event that this watcher has. */
  cursor(): number;
  receive(events: RunEvent[]): void;
  connected?(connected: boolean): void;
  refused?(message: string): void;
}

/** An attempt that is cut before its handshake counts as failed only when this is over. */
const ATTEMPT_MS = 6000;

/** The page's one Socket.IO connection. Its code loads, and it opens, when first needed. */
class Connection {
  #socket: Promise<Socket> | null = null;
  readonly #watchers = new Map<string, Set<RunWatcher>>();
  /** Until the server has a watcher's cursor, batches for its run are meant for other watchers. */
  readonly #served = new WeakSet<RunWatcher>();

  socket(): Promise<Socket> {
    return (this.#socket ??= this.#open());
  }

  /** Delivers the run's log from the watcher's cursor, across reconnects, until told to stop. */
  watch(runId: string, watcher: RunWatcher): () => void {
    const watchers = this.#watchers.get(runId) ?? new Set();
    this.#watchers.set(runId, watchers.add(watcher));
    void this.socket().then((socket) => {
      if (socket.connected) this.#subscribe(socket, runId);
    });
    return () => {
      if (!watchers.delete(watcher) || watchers.size > 0) return;
      this.#watchers.delete(runId);
      void this.#socket?.then((socket) => {
        if (socket.connected && !this.#watchers.has(runId)) socket.emit('run:unwatch', { runId });
      });
    };
  }

  async #open(): Promise<Socket> {
    const announce = (connected: boolean): void => {
      for (const watchers of this.#watchers.values()) {
        for (const watcher of watchers) watcher.connected?.(connected);
      }
    };
    const { io } = await loadPart(() => import('socket.io-client'), {
      onfail: () => announce(false),
    });
    const socket = io({ transports: ['websocket'], reconnectionDelay: 500, timeout: ATTEMPT_MS });
    socket.on('connect', () => {
      announce(true);
      for (const runId of this.#watchers.keys()) this.#subscribe(socket, runId);
    });
    socket.on('connect_error', () => announce(false));
    socket.on('disconnect', () => {
      announce(false);
      // Socket.IO does not retry by itself after a server says goodbye, as a draining one does.
      if (!socket.active) socket.connect();
    });
    socket.on('run:events', ({ runId, events }: RunBatch, acknowledge: () => void) => {
      for (const watcher of this.#watchers.get(runId) ?? []) {
        if (this.#served.has(watcher)) watcher.receive(events);
      }
      acknowledge();
    });
    return socket;
  }

  #subscribe(socket: Socket, runId: string): void {
    const watchers = [...(this.#watchers.get(runId) ?? [])];
    if (watchers.length === 0) return;
    const after = Math.min(...watchers.map((watcher) => watcher.cursor()));
    socket.emit('run:watch', { runId, after }, (reply: SocketReply) => {
      for (const watcher of watchers) {
        if (reply.ok) this.#served.add(watcher);
        else watcher.refused?.(reply.error);
      }
    });
  }
}

export const connection = new Connection();
