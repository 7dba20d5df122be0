import { createHash } from 'node:crypto';
import type { Fiddle } from '@streamfiddle/core/fiddles';
import type { RunRequest } from '@streamfiddle/core/runs';
import type { LatestRun, RoomBus, StoredRoom, VersionStore } from '@streamfiddle/db/rooms';
import type { Runs } from '../runs/runs';

/** Presses of Run this close together are one. */
const TOGETHER_MS = 2000;

export interface RunPress {
  request: RunRequest;
  /** What the history keeps. */
  fiddle: Fiddle;
  /** Only a part of the fiddle is run. */
  selection: boolean;
  member: string;
  owner: string;
  by?: string | undefined;
  /** The latest run that the presser knew of. Scripts leave it out. */
  after?: string | null | undefined;
}

export interface SharedRunParts {
  runs: Runs;
  versions: VersionStore;
  bus: RoomBus;
}

/** A room has one run at a time: a new one stops the last, and presses made together share one. */
export function startSharedRun(
  { runs, versions, bus }: SharedRunParts,
  room: StoredRoom,
  press: RunPress,
): Promise<{ id: string; joined: boolean }> {
  const { request, fiddle, by, selection } = press;
  const requestDigest = createHash('sha256').update(JSON.stringify(request)).digest('base64url');
  const pressedAt = performance.now();

  async function joins(latest: LatestRun): Promise<boolean> {
    if (latest.ageMs > TOGETHER_MS) return false;
    // Neither presser would want the other's selection for an answer.
    const partial = selection || latest.version.selection;
    if (partial && latest.requestDigest !== requestDigest) return false;
    // A run can end within a round trip, so what counts is whether the presser had heard of it.
    if (press.after !== undefined) return press.after !== latest.runId;
    if (latest.requestDigest !== requestDigest) return false;
    if (latest.ageMs < performance.now() - pressedAt) return true;
    const run = await runs.find(latest.runId);
    return run !== undefined && !run.ended && !run.stopping;
  }

  return bus.exclusively(room.id, async () => {
    const latest = await versions.latestRun(room.id);
    if (latest && (await joins(latest))) {
      return { id: latest.runId, joined: true };
    }
    const { id } = await runs.submit(request, {
      roomId: room.id,
      owner: room.owner ?? press.owner,
      priority: room.priority,
    });
    try {
      await versions.add(room.id, { fiddle, by, selection, runId: id, requestDigest });
    } catch (error) {
      await runs.stop(id);
      throw error;
    }
    if (latest) await runs.stop(latest.runId);
    return { id, joined: false };
  });
}
