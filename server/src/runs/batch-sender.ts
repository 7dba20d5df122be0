import type { RunEvent } from '@streamfiddle/core/runs';
import type { Socket } from 'socket.io';

/** Sends `run:events`, and calls back when the viewer has acknowledged it. */
export type SendBatch = (runId: string, events: RunEvent[], acknowledged: () => void) => void;

interface Frame {
  ackId: number;
  lastSeq: number | undefined;
  bytes: Buffer;
}

const ACKNOWLEDGEMENT = /^3(\d+)\[/;
const FINAL_TEXT_FRAME = 0x81;

/** By a batch's first event, which viewers of one run share. */
const frames = new WeakMap<RunEvent, Frame>();
let ackIds = 0;

/** RFC 6455, section 5.2. */
function webSocketFrame(text: string): Buffer {
  const length = Buffer.byteLength(text);
  const header = length < 126 ? 2 : length < 2 ** 16 ? 4 : 10;
  const bytes = Buffer.allocUnsafe(header + length);
  bytes[0] = FINAL_TEXT_FRAME;
  bytes[1] = header === 2 ? length : header === 4 ? 126 : 127;
  if (header === 4) bytes.writeUInt16BE(length, 2);
  if (header === 10) bytes.writeBigUInt64BE(BigInt(length), 2);
  bytes.write(text, header);
  return bytes;
}

function frameOf(runId: string, events: RunEvent[]): Frame {
  const [first] = events;
  const lastSeq = events.at(-1)?.seq;
  const known = first && frames.get(first);
  if (known && known.lastSeq === lastSeq) return known;
  const ackId = ++ackIds;
  const bytes = webSocketFrame(`42${ackId}${JSON.stringify(['run:events', { runId, events }])}`);
  const frame = { ackId, lastSeq, bytes };
  if (first) frames.set(first, frame);
  return frame;
}

/**
 * `socket.emit` would encode and copy a batch for every viewer. This hands all of them one frame,
 * as Socket.IO's own broadcasts do. Nothing else may ask this socket for an acknowledgement.
 */
export function createBatchSender({ conn }: Pick<Socket, 'conn'>): SendBatch {
  const awaited = new Map<number, () => void>();
  conn.on('data', (message: unknown) => {
    const ackId = Number(typeof message === 'string' && ACKNOWLEDGEMENT.exec(message)?.[1]);
    awaited.get(ackId)?.();
    awaited.delete(ackId);
  });
  return (runId, events, acknowledged) => {
    const { ackId, bytes } = frameOf(runId, events);
    const options = { compress: false, wsPreEncodedFrame: [bytes] };
    awaited.set(ackId, acknowledged);
    conn.write('', options);
  };
}
