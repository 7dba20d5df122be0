import { createHash } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import { createTurns } from '@streamfiddle/core/async';
import type { Fiddle } from '@streamfiddle/core/fiddles';
import type { ApartPool, FlinkPool, GatewaySession } from '@streamfiddle/flink-pool';

const REMEMBERED_MS = 15 * 60_000;
const HEAD_START_MS = 1000;

function digestOf({ schema, query, data }: Fiddle): string {
  return createHash('sha256')
    .update(JSON.stringify([schema, query, data]))
    .digest('base64');
}

/** Fiddles that may have cost an engine. For a while they run apart, whoever asks for them. */
export class Suspects {
  readonly #shared: FlinkPool;
  readonly #apart: ApartPool;
  readonly #digests = new Map<string, NodeJS.Timeout>();
  readonly #inTurn = createTurns();

  constructor(shared: FlinkPool, apart: ApartPool) {
    this.#shared = shared;
    this.#apart = apart;
  }

  add(fiddle: Fiddle): void {
    const digest = digestOf(fiddle);
    clearTimeout(this.#digests.get(digest));
    this.#digests.set(
      digest,
      setTimeout(() => this.#digests.delete(digest), REMEMBERED_MS).unref(),
    );
  }

  has(fiddle: Fiddle): boolean {
    return this.#digests.size > 0 && this.#digests.has(digestOf(fiddle));
  }

  /** The caller closes the session. */
  async leaseApart(signal: AbortSignal): Promise<GatewaySession> {
    // Two engines that start at once would keep everyone else waiting for longer.
    await (await this.#shared.lease(signal)).close();
    return this.#apart.lease(signal);
  }

  /** Suspects go on one after another, so that a second loss points at one of them. */
  awaitTurn({ closed }: GatewaySession): Promise<void> {
    const turn = this.#inTurn(() => Promise.resolve());
    void this.#inTurn(() => Promise.race([closed, sleep(HEAD_START_MS)]));
    return turn;
  }
}
