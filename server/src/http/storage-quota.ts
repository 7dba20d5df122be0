import type { IncomingMessage } from 'node:http';
import { normalizeIP } from '@fastify/rate-limit';
import type { FastifyInstance, FastifyRequest } from 'fastify';
import { Refusal } from './refusal';

const MEGABYTE = 1024 * 1024;
const DAY_MS = 24 * 60 * 60 * 1000;
/** A row and its indexes, however little it holds. */
const RECORD_BYTES = 1024;
const FIRST_PRUNING = 1000;

declare module 'fastify' {
  interface FastifyInstance {
    storageQuota: StorageQuota;
  }
  interface FastifyContextConfig {
    /** The body is kept for good, and so counts against the caller's quota. */
    storesBody?: boolean;
  }
}

export class QuotaRefusal extends Refusal {
  constructor(
    megabytes: number,
    readonly waitSeconds: number,
  ) {
    const minutes = Math.ceil(waitSeconds / 60);
    super(
      429,
      'STORAGE_QUOTA',
      `This address may store ${megabytes} MB a day. There is room for this in ${minutes} min.`,
    );
  }
}

/**
 * What each address may still store through this server. The allowance comes back evenly over a
 * day, so that whoever shares an address with a heavy user can soon store small things again.
 */
export class StorageQuota {
  readonly #megabytes: number;
  readonly #now: () => number;
  /** When each address has its whole allowance again. */
  readonly #wholeAt = new Map<string, number>();
  #pruneAt = FIRST_PRUNING;

  constructor(megabytesPerDay: number, now = () => performance.now()) {
    this.#megabytes = megabytesPerDay;
    this.#now = now;
  }

  /** Throws a QuotaRefusal, and then takes nothing. Negative bytes are given back. */
  spend(address: string, bytes: number): void {
    const key = normalizeIP(address);
    const now = this.#now();
    const share = Math.min(1, bytes / (this.#megabytes * MEGABYTE));
    const owedMs = Math.max(0, (this.#wholeAt.get(key) ?? 0) - now) + share * DAY_MS;
    if (owedMs > DAY_MS)
      throw new QuotaRefusal(this.#megabytes, Math.ceil((owedMs - DAY_MS) / 1000));
    this.#wholeAt.set(key, now + owedMs);
    if (this.#wholeAt.size < this.#pruneAt) return;
    for (const [each, wholeAt] of this.#wholeAt) if (wholeAt <= now) this.#wholeAt.delete(each);
    this.#pruneAt = FIRST_PRUNING + 2 * this.#wholeAt.size;
  }
}

/** The address of a request that Fastify has not seen, by Fastify's rule. */
export function addressOf({ headers, socket }: IncomingMessage, trustProxy: boolean): string {
  const [forwarded] = trustProxy ? String(headers['x-forwarded-for'] ?? '').split(',') : [];
  return forwarded?.trim() ? forwarded.trim() : (socket.remoteAddress ?? '');
}

/** Call it before storing. If the request then fails, the bytes are given back. */
export function spendStorage(request: FastifyRequest, stored: unknown): void {
  const bytes = RECORD_BYTES + Buffer.byteLength(JSON.stringify(stored ?? null));
  request.server.storageQuota.spend(request.ip, bytes);
  spent.set(request, (spent.get(request) ?? 0) + bytes);
}

const spent = new WeakMap<FastifyRequest, number>();

export function addStorageQuota(app: FastifyInstance, megabytesPerDay: number): void {
  const quota = new StorageQuota(megabytesPerDay);
  app.decorate('storageQuota', quota);
  app.addHook('preHandler', (request, _reply, done) => {
    if (request.routeOptions.config.storesBody) spendStorage(request, request.body);
    done();
  });
  app.addHook('onError', (request, reply, error, done) => {
    const bytes = spent.get(request);
    if (bytes !== undefined) quota.spend(request.ip, -bytes);
    if (error instanceof QuotaRefusal) void reply.header('retry-after', error.waitSeconds);
    done();
  });
}
