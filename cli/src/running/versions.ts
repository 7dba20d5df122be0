import { DEFAULT_CHOICES, type Flink } from '@streamfiddle/core/fiddles';
import type { RunError, RunRequestInput } from '@streamfiddle/core/runs';
import { describeWait } from '@streamfiddle/core/versions';
import { setTimeout as sleep } from 'node:timers/promises';
import { Problem } from '../terminal/problem';
import type { Progress } from '../terminal/progress';
import type { RunClient, ServerClient } from './server-client';

const ASK_EVERY_MS = 200;
const TELL_EVERY_MS = 3000;

/** With no server, the command has started the one engine that it needs. */
function isServer(client: RunClient): client is ServerClient {
  return 'versions' in client;
}

/** Has the server fetch and start the version, and tells how that goes. False if interrupted. */
export async function awaitVersion(
  client: RunClient,
  flink: Flink,
  progress: Progress,
  interrupted: AbortSignal,
): Promise<boolean> {
  if (!isServer(client) || flink === DEFAULT_CHOICES.flink) return true;
  let standing = await client.startVersion(flink);
  let told = { wait: '', at: -Infinity };
  for (let wait; (wait = describeWait(standing)) !== null;) {
    if (wait !== told.wait && performance.now() - told.at >= TELL_EVERY_MS) {
      progress(wait);
      told = { wait, at: performance.now() };
    }
    await sleep(ASK_EVERY_MS);
    if (interrupted.aborted) return false;
    standing = (await client.versions()).find((each) => each.flink === flink) ?? standing;
  }
  if (standing.problem !== undefined) throw new Problem(standing.problem);
  return true;
}

/** Only where every engine is up, since a failure should not wait for one to start. */
export async function versionThatRuns(
  client: RunClient,
  request: RunRequestInput,
  error: RunError,
): Promise<Flink | null> {
  if (!isServer(client)) return null;
  try {
    if ((await client.versions()).some(({ state }) => state !== 'ready')) return null;
    return (await client.tryElsewhere({ ...request, error })).runsOn;
  } catch {
    // An earlier release of the server has no such routes.
    return null;
  }
}
