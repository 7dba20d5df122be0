import type { Fiddle } from '@streamfiddle/core/fiddles';
import { fiddleFingerprint, type Version, type VersionFiddle } from '@streamfiddle/core/rooms';
import { and, desc, eq, gt, isNotNull, lte, sql } from 'drizzle-orm';
import type { Database } from '../postgres/connection';
import { ROOM_RUNS_KEPT } from '../runs/run-archive';
import { roomVersions } from './schema';

export const VERSIONS_PER_ROOM = ROOM_RUNS_KEPT;
const EXCERPT_CHARACTERS = 160;
/** A fiddle can be megabytes. */
const FIDDLES_PER_READ = 5;

export interface NewVersion {
  fiddle: Fiddle;
  by?: string | undefined;
  runId?: string;
  selection?: boolean;
  requestDigest?: string;
}

export interface LatestRun {
  version: Version;
  runId: string;
  requestDigest: string | null;
  /** By the database's clock, which all servers share. */
  ageMs: number;
}

export interface VersionStore {
  /** Call it under the room's lock. The oldest version makes way once the history is full. */
  add(roomId: string, version: NewVersion): Promise<number>;
  /** Newest first. */
  list(roomId: string): Promise<Version[]>;
  find(roomId: string, number: number): Promise<VersionFiddle | undefined>;
  latestRun(roomId: string): Promise<LatestRun | undefined>;
  /** Oldest first. */
  fiddles(roomId: string): AsyncIterable<Pick<Version, 'number' | 'runId'> & { fiddle: Fiddle }>;
  /** Gives a version another fiddle, and so takes its run away. */
  rewrite(roomId: string, number: number, fiddle: Fiddle): Promise<void>;
}

const { number, runId, by, createdAt, mode, excerpt, fingerprint, selection } = roomVersions;
const SUMMARY = { number, runId, by, createdAt, mode, excerpt, fingerprint, selection };

type SummaryRow = Omit<Version, 'createdAt' | 'selection'> & {
  createdAt: Date;
  selection: boolean;
};

function toVersion({ selection, ...row }: SummaryRow): Version {
  return { ...row, createdAt: row.createdAt.toISOString(), ...(selection && { selection }) };
}

function excerptOf(query: string): string {
  const code = query.replace(/^[ \t]*--.*$/gm, '').trim() || query;
  return code.replace(/\s+/g, ' ').slice(0, EXCERPT_CHARACTERS);
}

function summaryOf(fiddle: Fiddle): Pick<Version, 'fingerprint' | 'mode' | 'excerpt'> {
  return {
    fingerprint: fiddleFingerprint(fiddle),
    mode: fiddle.mode,
    excerpt: excerptOf(fiddle.query),
  };
}

export function createVersionStore(db: Database): VersionStore {
  return {
    async add(roomId, version) {
      const ofRoom = eq(roomVersions.roomId, roomId);
      const [added] = await db
        .insert(roomVersions)
        .values({
          ...version,
          roomId,
          number: sql`(select coalesce(max(${number}), 0) + 1 from ${roomVersions} where ${ofRoom})`,
          ...summaryOf(version.fiddle),
        })
        .returning({ number });
      if (!added) throw new Error(`No version was added to room ${roomId}.`);
      const expired = added.number - VERSIONS_PER_ROOM;
      if (expired > 0) await db.delete(roomVersions).where(and(ofRoom, lte(number, expired)));
      return added.number;
    },

    async list(roomId) {
      const rows = await db
        .select(SUMMARY)
        .from(roomVersions)
        .where(eq(roomVersions.roomId, roomId))
        .orderBy(desc(number));
      return rows.map(toVersion);
    },

    async find(roomId, wanted) {
      const [row] = await db
        .select({ summary: SUMMARY, fiddle: roomVersions.fiddle })
        .from(roomVersions)
        .where(and(eq(roomVersions.roomId, roomId), eq(number, wanted)));
      return row && { ...toVersion(row.summary), ...row.fiddle };
    },

    async *fiddles(roomId) {
      for (let after = 0; ;) {
        const rows = await db
          .select({ number, runId, fiddle: roomVersions.fiddle })
          .from(roomVersions)
          .where(and(eq(roomVersions.roomId, roomId), gt(number, after)))
          .orderBy(number)
          .limit(FIDDLES_PER_READ);
        const last = rows.at(-1);
        if (!last) return;
        yield* rows;
        after = last.number;
      }
    },

    async rewrite(roomId, wanted, fiddle) {
      await db
        .update(roomVersions)
        .set({ fiddle, ...summaryOf(fiddle), runId: null, requestDigest: null, selection: false })
        .where(and(eq(roomVersions.roomId, roomId), eq(number, wanted)));
    },

    async latestRun(roomId) {
      const [row] = await db
        .select({
          summary: SUMMARY,
          requestDigest: roomVersions.requestDigest,
          ageMs: sql`extract(epoch from now() - ${createdAt}) * 1000`.mapWith(Number),
        })
        .from(roomVersions)
        .where(and(eq(roomVersions.roomId, roomId), isNotNull(runId)))
        .orderBy(desc(number))
        .limit(1);
      if (!row?.summary.runId) return undefined;
      const { summary, requestDigest, ageMs } = row;
      return { version: toVersion(summary), runId: row.summary.runId, requestDigest, ageMs };
    },
  };
}
