import { fork } from 'node:child_process';
import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { fileURLToPath } from 'node:url';
import type { RunEvent } from '@streamfiddle/core/runs';
import { createBatchSender } from '@streamfiddle/server/batch-sender';
import { until } from '@streamfiddle/testing';
import { Server, type Socket } from 'socket.io';
import { markdownTable, median } from './figures';

const CASES = [
  { viewers: 1, rows: 1000 },
  { viewers: 30, rows: 1 },
  { viewers: 30, rows: 1000 },
  { viewers: 200, rows: 1 },
  { viewers: 200, rows: 1000 },
];
const WARM_ROUNDS = 3;
const ROUNDS = 15;
const BATCHES_PER_TURN = 5;
const PATIENCE_MS = 60_000;
const runId = 'a-run';

/** Resolves when every viewer has acknowledged the batch. */
type Send = (events: RunEvent[]) => Promise<unknown>;

const WAYS: Record<string, (io: Server, sockets: Socket[]) => Send> = {
  'Shared frame': (_, sockets) => {
    const senders = sockets.map(createBatchSender);
    return (events) =>
      Promise.all(senders.map((send) => new Promise<void>((done) => send(runId, events, done))));
  },
  Broadcast: (io) => (events) =>
    io.timeout(PATIENCE_MS).emitWithAck('run:events', { runId, events }),
  'Emit to each': (_, sockets) => (events) =>
    Promise.all(sockets.map((socket) => socket.emitWithAck('run:events', { runId, events }))),
};

function batchOf(count: number): RunEvent[] {
  const rows = Array.from({ length: count }, (_, n) => ({
    kind: '+I' as const,
    values: [String(n), '2024-01-01 10:00:00.000'],
  }));
  return [{ type: 'rows', seq: 1, at: 0, result: 0, rows }];
}

/** Each way has its own connections, since acknowledgements are numbered in a way of its own. */
async function openAudience(count: number): Promise<{ io: Server; close(): Promise<void> }> {
  const http = createServer().listen(0, '127.0.0.1');
  const io = new Server(http, { transports: ['websocket'] });
  await once(http, 'listening');
  const { port } = http.address() as AddressInfo;
  const program = fileURLToPath(new URL('frames-viewers.ts', import.meta.url));
  const viewers = fork(program, [String(port), String(count)]);
  await until(() => io.sockets.sockets.size === count);
  return {
    io,
    async close() {
      viewers.kill();
      await io.close();
    },
  };
}

async function cpuMsPerBatch(send: Send, rows: number): Promise<number> {
  const batches = Array.from({ length: BATCHES_PER_TURN }, () => batchOf(rows));
  const before = process.cpuUsage();
  for (const batch of batches) await send(batch);
  const { user, system } = process.cpuUsage(before);
  return (user + system) / 1000 / BATCHES_PER_TURN;
}

async function measure({ viewers, rows }: (typeof CASES)[number]): Promise<string[]> {
  const ways = await Promise.all(
    Object.values(WAYS).map(async (way) => {
      const audience = await openAudience(viewers);
      const send = way(audience.io, [...audience.io.sockets.sockets.values()]);
      return { audience, send, samples: [] as number[] };
    }),
  );
  for (let round = -WARM_ROUNDS; round < ROUNDS; round++) {
    // The garbage of one way is collected on the next one's time, so the order changes.
    for (const { send, samples } of round % 2 === 0 ? ways : ways.toReversed()) {
      const cpuMs = await cpuMsPerBatch(send, rows);
      if (round >= 0) samples.push(cpuMs);
    }
  }
  await Promise.all(ways.map(({ audience }) => audience.close()));
  return [
    `${viewers}`,
    `${rows}`,
    ...ways.map(({ samples }) => `${median(samples).toFixed(2)} ms`),
  ];
}

/** The server's CPU time to send one batch to every viewer and take their acknowledgements. */
export async function benchFrames(): Promise<string> {
  const rows = [];
  for (const each of CASES) rows.push(await measure(each));
  return markdownTable(['Viewers', 'Rows', ...Object.keys(WAYS)], rows);
}
