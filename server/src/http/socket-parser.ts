import type { RunBatch, RunEvent } from '@streamfiddle/core/runs';
import { Decoder, Encoder, PacketType, type Packet } from 'socket.io-parser';

/**
 * Writes the frames that Socket.IO's own encoder would. That one searches each message for binary
 * data and turns it into JSON once for every viewer; here an event that viewers share is turned once.
 */
class SharingEncoder extends Encoder {
  readonly #texts = new WeakMap<RunEvent, string>();

  override encode(packet: Packet): unknown[] {
    const { type, nsp, id = '' } = packet;
    const [name, batch] = type === PacketType.EVENT ? (packet.data as [unknown, RunBatch]) : [];
    if (name !== 'run:events' || nsp !== '/' || !batch) return super.encode(packet);
    const events = batch.events.map((event) => this.#textOf(event)).join(',');
    return [
      `${type}${id}["${name}",{"runId":${JSON.stringify(batch.runId)},"events":[${events}]}]`,
    ];
  }

  #textOf(event: RunEvent): string {
    const text = this.#texts.get(event) ?? JSON.stringify(event);
    this.#texts.set(event, text);
    return text;
  }
}

export const socketParser = { Encoder: SharingEncoder, Decoder };
