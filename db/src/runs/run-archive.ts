import { promisify } from 'node:util';
import { gunzip, gzip } from 'node:zlib';
import type { RunOutcome } from '@streamfiddle/core/runs';
import { and, asc, eq, gt, inArray, isNotNull, isNull, lt, notExists, or, sql } from 'drizzle-orm';
import type { Redis } from 'ioredis';
import { recordings } from '../fiddles/schema';
import type { Database, Transaction } from '../postgres/connection';
import type { LogPage, RunLogs } from './run-log';
import type { RunInfo, RunRecord } from './run-record';
import { logKey, runKey } from './run-script';
import { tallyRun } from './run-tally';
import { runLogPages, runs } from './schema';

const compress = promisify(gzip);
const decompress = promisify(gunzip);

/** A stored log lingers in Redis for those who are still reading it, or about to. */
const LINGER_SECONDS = 30;

/** No log is longer, since Postgres numbers its pages with an integer. */
export const LAST_SEQ = 2 ** 31 - 1;

/** A room's latest runs are its history, and never expire. */
export const ROOM_RUNS_KEPT = 100;

/** Runs that have ended, in Postgres. */
export interface RunArchive {
  /** Moves an ended run out of Redis. Safe to repeat, and in several processes at once. */
  store(id: string): Promise<void>;
  /** Stores a whole log, in pages of at least one event. Resolves with its end, unless it was there. */
  write(record: RunRecord, pages: AsyncIterable<string[]>): Promise<RunOutcome | undefined>;
  find(id: string): Promise<RunInfo | undefined>;
  page(id: string, after: number): Promise<LogPage | undefined>;
  /** A run whose log may answer requests with this key. */
  findResult(resultKey: string): Promise<string | undefined>;
  /** Deletes runs that ended before then, but for recordings and rooms' histories. */
  expire(before: Date): Promise<void>;
}

function seqOf(line: string | undefined): number {
  return (JSON.parse(line ?? '') as { seq: number }).seq;
}

/** A whole log, compressed and ready to be stored. */
export interface PackedLog {
  pages: { lastSeq: number; events: Uint8Array }[];
  lastSeq: number;
  lastLine: string;
}

/** Each page must have at least one event. */
export async function packLog(pages: AsyncIterable<string[]>): Promise<PackedLog> {
  const log: PackedLog = { pages: [], lastSeq: 0, lastLine: '' };
  for await (const lines of pages) {
    log.lastLine = lines.at(-1) ?? '';
    log.lastSeq = seqOf(log.lastLine);
    log.pages.push({ lastSeq: log.lastSeq, events: await compress(lines.join('\n')) });
  }
  return log;
}

/** False if there is a run with this id already. */
export async function insertRun(
  transaction: Transaction,
  record: RunRecord,
  { pages, lastSeq }: PackedLog,
): Promise<boolean> {
  const added = await transaction
    .insert(runs)
    .values({ ...record, lastSeq })
    .onConflictDoNothing()
    .returning({ id: runs.id });
  if (added.length === 0) return false;
  await transaction
    .insert(runLogPages)
    .values(pages.map((page) => ({ ...page, runId: record.id })));
  return true;
}

export function createRunArchive(db: Database, redis: Redis, logs: RunLogs): RunArchive {
  // Each run that may be answered from another's log waits for this query.
  const resultByKey = db
    .select({ id: runs.id })
    .from(runs)
    .where(eq(runs.resultKey, sql.placeholder('resultKey')))
    .limit(1)
    .prepare('run_by_result_key');

  async function write(
    record: RunRecord,
    pages: AsyncIterable<string[]>,
  ): Promise<RunOutcome | undefined> {
    const log = await packLog(pages);
    const added = await db.transaction((transaction) => insertRun(transaction, record, log));
    return added ? (JSON.parse(log.lastLine) as RunOutcome) : undefined;
  }

  async function* pagesInRedis(id: string): AsyncGenerator<string[]> {
    for (let after = 0; ;) {
      const page = await logs.page(id, after);
      if (!page) throw new Error(`The log of run ${id} left Redis while it was being stored.`);
      yield page.lines;
      after = seqOf(page.lines.at(-1));
      if (after >= page.lastSeq) return;
    }
  }

  return {
    write,

    async store(id) {
      const [text, state, repeatable, stored, live] = await redis.hmget(
        runKey(id),
        'record',
        'state',
        'repeatable',
        'stored',
        'live',
      );
      if (text == null || state !== 'ended' || stored != null) return;
      const record = JSON.parse(text) as RunRecord;
      const resultKey = repeatable === '1' ? record.resultKey : null;
      // A rule's run is no part of its room's history, so it expires like any other.
      const roomId = live == null ? record.roomId : null;
      const outcome = await write({ ...record, resultKey, roomId }, pagesInRedis(id));
      if (outcome) await tallyRun(redis, outcome);
      await redis
        .multi()
        .hset(runKey(id), 'stored', 1)
        .expire(runKey(id), LINGER_SECONDS)
        .expire(logKey(id), LINGER_SECONDS + 1)
        .srem('runs:open', id)
        .exec();
    },

    async find(id) {
      const [row] = await db.select().from(runs).where(eq(runs.id, id));
      if (!row) return undefined;
      const { lastSeq, endedAt, ...record } = row;
      return { ...record, ended: true, stopping: false, workerId: null };
    },

    async page(id, after) {
      const [row] = await db
        .select({ lastSeq: runs.lastSeq, events: runLogPages.events })
        .from(runs)
        .leftJoin(
          runLogPages,
          and(eq(runLogPages.runId, runs.id), gt(runLogPages.lastSeq, Math.min(after, LAST_SEQ))),
        )
        .where(eq(runs.id, id))
        .orderBy(asc(runLogPages.lastSeq))
        .limit(1);
      if (!row) return undefined;
      const lines = row.events ? (await decompress(row.events)).toString().split('\n') : [];
      const first = lines.findIndex((line) => seqOf(line) > after);
      return { lastSeq: row.lastSeq, ended: true, lines: lines.slice(first) };
    },

    async findResult(resultKey) {
      const [row] = await resultByKey.execute({ resultKey });
      return row?.id;
    },

    async expire(before) {
      const ranked = db
        .select({
          id: runs.id,
          age: sql`row_number() over (partition by ${runs.roomId} order by ${runs.endedAt} desc)`.as(
            'age',
          ),
        })
        .from(runs)
        .where(isNotNull(runs.roomId))
        .as('ranked');
      const pastHistory = db
        .select({ id: ranked.id })
        .from(ranked)
        .where(gt(ranked.age, ROOM_RUNS_KEPT));
      const recorded = db.select().from(recordings).where(eq(recordings.runId, runs.id));
      await db
        .delete(runs)
        .where(
          and(
            lt(runs.endedAt, before),
            or(isNull(runs.roomId), inArray(runs.id, pastHistory)),
            notExists(recorded),
          ),
        );
    },
  };
}
