import type { Fiddle, Link, Withdrawal } from '@streamfiddle/core/fiddles';
import type { RunState } from '@streamfiddle/core/runs';
import { publishFiddle } from '@streamfiddle/table-data/publishing';
import { api, ApiError, fetchApi } from '$lib/api/client';
import { FollowedRun } from '$lib/runs/followed-run.svelte';
import { runRequest } from '$lib/workspace/run-request';
import { forgetLinkToken, keepLinkToken, makerToken } from './link-tokens';
import type { FiddleAddress } from './links';
import { forgetRecentFiddle, noteRecentFiddle } from './recents';
import { Recording } from './recording';

/** How long a run that does not end is recorded for, when it is run only to be recorded. */
const RECORD_MS = 3000;
const QUEUE_MS = 20_000;
const POLL_MS = 100;

/** A run as it stood at one moment. */
export interface RunMoment {
  id: string;
  state: RunState;
}

export interface Shared extends FiddleAddress {
  /** The run as the link shows it. */
  recorded: RunState | null;
  /** The run had not ended. */
  soFar: boolean;
  /** Null for someone else's link. */
  token: string | null;
}

export interface ShareOptions {
  keepSecrets: boolean;
}

async function readBack(runId: string): Promise<RunState> {
  const recording = Recording.load(runId);
  const state = await recording.ended();
  if (recording.lost) throw new Error(recording.lost);
  return state;
}

/** Makes a link to the fiddle, with the run if that is a run of exactly this fiddle. */
export async function shareFiddle(
  fiddle: Fiddle,
  run: RunMoment | null,
  { keepSecrets }: ShareOptions,
): Promise<Shared> {
  const published = publishFiddle(fiddle, { keepSecrets });
  // The original proves whose run it is. Without a run, it need not leave the browser.
  const request = run ? { ...fiddle, runId: run.id, seq: run.state.seq } : published.fiddle;
  let link: Link;
  try {
    const options = { token: makerToken(), once: true };
    link = await api.post<Link>('/api/links', { ...request, keepSecrets }, options);
  } catch (error) {
    // In a room the text may have moved on, and an old run may have expired.
    const ofRun =
      error instanceof ApiError &&
      ['NOT_ITS_RUN', 'NOT_FOUND', 'TOO_MANY_SECRETS'].includes(error.code);
    if (run && ofRun) return shareFiddle(fiddle, null, { keepSecrets });
    throw error;
  }
  keepLinkToken(link.shortCode, link.token);
  noteRecentFiddle(link, published.fiddle);
  // The run on screen may quote a secret, so exports are made from the link's own.
  const mayQuote = published.masked.length > 0 || fiddle.messages !== undefined;
  const masked = link.runId !== undefined && mayQuote ? link.runId : null;
  const recorded = masked === null ? (run?.state ?? null) : await readBack(masked);
  return { ...link, recorded, soFar: run !== null && !run.state.ended };
}

/** Runs the fiddle apart from the page's own run, and shares it with what came of that. */
export async function runAndShare(fiddle: Fiddle, options: ShareOptions): Promise<Shared> {
  const run = await FollowedRun.start(runRequest(fiddle, {}));
  try {
    let deadline = Date.now() + QUEUE_MS;
    while (!run.state.ended && !run.lost && Date.now() < deadline) {
      if (run.state.jobs.length > 0) deadline = Math.min(deadline, Date.now() + RECORD_MS);
      await Promise.race([run.ended(), new Promise((resolve) => setTimeout(resolve, POLL_MS))]);
    }
    return await shareFiddle(fiddle, momentOf(run), options);
  } finally {
    if (!run.state.ended) run.stop().catch(() => undefined);
    run.close();
  }
}

/** Null while there is nothing to record. */
export function momentOf({ id, state }: FollowedRun): RunMoment | null {
  return state.status === 'queued' ? null : { id, state };
}

/** Takes down this browser's links to the fiddle. */
export async function takeDown(shortCode: string, token: string): Promise<Withdrawal> {
  let withdrawal: Withdrawal;
  try {
    const response = await fetchApi('DELETE', `/api/links/${shortCode}`, undefined, { token });
    withdrawal = (await response.json()) as Withdrawal;
  } catch (error) {
    // Another tab has done it already.
    if (!(error instanceof ApiError && error.code === 'FORBIDDEN')) throw error;
    withdrawal = { gone: false };
  }
  forgetLinkToken(shortCode);
  forgetRecentFiddle(shortCode);
  return withdrawal;
}
