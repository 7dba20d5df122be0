import { choiceOf } from '@streamfiddle/core/fiddles';
import type { Limits } from '@streamfiddle/core/limits';
import type { RunRequest } from '@streamfiddle/core/runs';
import { SHARING_MS, type OpenRuns, type RunQueue } from '@streamfiddle/db/runs';
import type { Logger } from 'pino';
import { fiddleDigest } from '../fiddles/fiddle-digest';
import { assertFiddleFits } from '../fiddles/fiddle-size';
import { Refusal } from '../http/refusal';
import { hashToken, newId, newToken } from '../http/tokens';
import { assertServed } from '../versions/routing';
import type { Workers } from '../workers/workers';
import { resultKey, type StoredResults } from './stored-results';

export interface SubmitOptions {
  /** Whose turn it uses: the queue takes turns between owners. */
  owner: string;
  /** `first` goes ahead of every `normal` run, as a trainer's does. */
  priority?: 'first' | 'normal';
  /** The room's editors may stop the run and send it input, and it stays in the room's history. */
  roomId?: string;
  /** No route or socket shows a private run, even to someone who has its id. */
  private?: boolean;
  /** For a caller that has to record the id first. Submitting one id twice starts one run. */
  id?: string;
}

export interface SubmittedRun {
  id: string;
  /** Lets its holder stop the run and send it input. */
  token: string;
}

export type Submit = (request: RunRequest, options: SubmitOptions) => Promise<SubmittedRun>;

export interface AdmissionOptions {
  openRuns: OpenRuns;
  queue: RunQueue;
  results: StoredResults;
  workers: Workers;
  limits: Limits;
  logger: Logger;
  /** A run has ended without a worker. */
  onAnswered: (id: string) => void;
}

/** A run that is still queued after its own delay may yet be answered by its leader. */
const FOLLOW_MS = 5 * SHARING_MS;

/** Answers a run from a stored result, has it wait for an identical one, or queues it. */
export function createAdmission(options: AdmissionOptions): Submit {
  const { openRuns, queue, results, workers, limits, logger, onAnswered } = options;

  async function follow(leaderId: string, id: string): Promise<void> {
    if (await results.copy(leaderId, id, AbortSignal.timeout(FOLLOW_MS))) {
      onAnswered(id);
      await queue.remove(id);
    } else {
      await queue.promote(id);
    }
  }

  return async (request, { owner, priority, roomId, private: hidden = false, id = newId() }) => {
    assertFiddleFits(request, limits);
    const flink = choiceOf(request, 'flink');
    assertServed(workers.known(), flink);
    const token = newToken();
    const digest = fiddleDigest(request);
    const key = resultKey(request, digest, workers.known());
    const record = {
      id,
      tokenHash: hashToken(token),
      roomId: roomId ?? null,
      private: hidden,
      fiddleDigest: digest,
      resultKey: key,
    };

    const [creation, storedId] = await Promise.all([
      openRuns.create({ record, request, owner, first: priority === 'first' }),
      key === null || request.fresh ? undefined : results.find(key),
    ]);
    if (creation.status === 'full') {
      throw new Refusal(429, 'QUEUE_FULL', 'Too many runs are waiting. Try again in a moment.');
    }
    if (creation.status !== 'created') return { id, token };

    if (storedId !== undefined && (await results.copy(storedId, id, AbortSignal.abort()))) {
      onAnswered(id);
    } else if (creation.leaderId === null) {
      await queue.add(id, { priority: creation.priority, flink });
    } else {
      // The delayed ticket runs it after all if the leader goes on, or if this server dies.
      await queue.add(id, { priority: creation.priority, flink, delayMs: SHARING_MS });
      follow(creation.leaderId, id).catch((err: unknown) => {
        logger.warn({ err, runId: id }, 'result not shared');
      });
    }
    return { id, token };
  };
}
