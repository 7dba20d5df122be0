import type { RunBatch } from '@streamfiddle/core/runs';
import { parseEventTime } from '@streamfiddle/core/trace';
import { apiClient } from '@streamfiddle/testing';
import { once } from 'node:events';
import { WebSocket } from 'ws';
import { markdownTable, median, milliseconds, quantile, times } from './figures';

const VIEWERS = 200;
const ROWS_PER_SECOND = 1000;
const SECONDS = 10;
const ROUNDS = 3;
const ROWS = ROWS_PER_SECOND * SECONDS;

const FIDDLE = {
  schema: `CREATE TABLE ticks (n INT) WITH (
    'connector' = 'datagen', 'rows-per-second' = '${ROWS_PER_SECOND}',
    'fields.n.kind' = 'sequence', 'fields.n.start' = '1', 'fields.n.end' = '${ROWS}')`,
  query: 'SELECT n, CURRENT_ROW_TIMESTAMP() FROM ticks',
};

interface Arrival {
  at: number;
  frame: Buffer;
}

/*
 * Real viewers each have a computer, so these, which share one thread, speak Socket.IO's frames
 * directly: they note when a batch arrives, acknowledge it, and read it only after the run.
 */
async function connect(url: string): Promise<WebSocket> {
  const socket = new WebSocket(`${url.replace('http', 'ws')}/socket.io/?EIO=4&transport=websocket`);
  await once(socket, 'message');
  socket.send('40');
  await once(socket, 'message');
  return socket;
}

function watch(socket: WebSocket, runId: string): Promise<Arrival[]> {
  const arrivals: Arrival[] = [];
  socket.send(`42${JSON.stringify(['run:watch', { runId, after: 0 }])}`);
  return new Promise((resolve, reject) => {
    socket.on('close', () => reject(new Error('A viewer was disconnected.')));
    socket.on('message', (frame: Buffer) => {
      const start = frame.toString('latin1', 0, 16);
      if (start === '2') socket.send('3');
      const batch = /^42(\d+)\[/.exec(start)?.[1];
      if (batch === undefined) return;
      arrivals.push({ at: Date.now(), frame });
      socket.send(`43${batch}[]`);
      if (frame.subarray(-200).includes('"type":"ended"')) resolve(arrivals);
    });
  });
}

/** For each row, the time from Flink making it to its arrival. Throws unless all came, in order. */
function delaysOf(arrivals: Arrival[]): number[] {
  const delays: number[] = [];
  for (const { at, frame } of arrivals) {
    const [, { events }] = JSON.parse(frame.subarray(frame.indexOf('[')).toString()) as [
      string,
      RunBatch,
    ];
    for (const { values } of events.flatMap((event) => (event.type === 'rows' ? event.rows : []))) {
      if (Number(values[0]) !== delays.length + 1) throw new Error('A viewer missed a row.');
      delays.push(at - (parseEventTime(values[1] ?? '') ?? NaN));
    }
  }
  if (delays.length !== ROWS) throw new Error(`A viewer got ${delays.length} of ${ROWS} rows.`);
  return delays;
}

async function p95Delay(url: string, viewers: number): Promise<number> {
  const sockets = await Promise.all(Array.from({ length: viewers }, () => connect(url)));
  try {
    const { id } = await apiClient(url).startRun(FIDDLE);
    const seen = await Promise.all(sockets.map((socket) => watch(socket, id)));
    return quantile(seen.flatMap(delaysOf), 0.95);
  } finally {
    for (const socket of sockets) socket.close();
  }
}

export async function benchViewers(url: string): Promise<string> {
  const [alone, together]: [number[], number[]] = [[], []];
  for (let round = 0; round < ROUNDS; round++) {
    alone.push(await p95Delay(url, 1));
    together.push(await p95Delay(url, VIEWERS));
  }
  const [one, all] = [median(alone), median(together)];
  return markdownTable(
    [
      `${ROWS_PER_SECOND} rows a second, median of ${ROUNDS}`,
      `${VIEWERS} viewers`,
      'One viewer',
      'Ratio',
      'Target',
    ],
    [
      [
        'p95 from Flink making a row to its arrival; none missed',
        milliseconds(all),
        milliseconds(one),
        times(all / one),
        'at most 3x',
      ],
    ],
  );
}
