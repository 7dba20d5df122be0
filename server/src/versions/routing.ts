import { DEFAULT_CHOICES, type Flink } from '@streamfiddle/core/fiddles';
import { engineStateSchema, type VersionStanding } from '@streamfiddle/core/versions';
import type { WorkerEntry } from '@streamfiddle/db/workers';
import { randomInt } from 'node:crypto';
import { Refusal } from '../http/refusal';

interface Offer {
  workerId: string;
  standing: VersionStanding;
  /** The worker's first version, which it does not start on demand. */
  keptWarm: boolean;
}

function rankOf({ standing }: Offer): number {
  return engineStateSchema.options.indexOf(standing.state);
}

/** Those of the workers that are nearest to serving the version. */
function bestOffers(workers: readonly WorkerEntry[], flink: Flink): Offer[] {
  const offers = workers.flatMap(({ id, ready, flinkVersion, versions }): Offer[] => {
    const state = ready ? 'ready' : 'starting';
    const served = versions ?? [{ flink: DEFAULT_CHOICES.flink, state, release: flinkVersion }];
    const standing = served.find((each) => each.flink === flink);
    return standing ? [{ workerId: id, standing, keptWarm: standing === served[0] }] : [];
  });
  const best = Math.min(...offers.map(rankOf));
  return offers.filter((offer) => rankOf(offer) === best);
}

export function standingOf(workers: readonly WorkerEntry[], flink: Flink): VersionStanding {
  const problem =
    workers.length === 0 ? 'No worker is running.' : `Flink ${flink} is turned off on this server.`;
  return bestOffers(workers, flink)[0]?.standing ?? { flink, state: 'unavailable', problem };
}

/** With no worker at all a run waits for one, whatever its version. */
export function assertServed(workers: readonly WorkerEntry[], flink: Flink): void {
  const { state, problem = '' } = standingOf(workers, flink);
  if (state !== 'unavailable' || workers.length === 0) return;
  throw new Refusal(409, 'VERSION_UNAVAILABLE', problem);
}

/** One whose engine is ready, or else will start for a call. */
export function workerFor(workers: readonly WorkerEntry[], flink: Flink): string {
  assertServed(workers, flink);
  const able = bestOffers(workers, flink).filter(
    ({ standing, keptWarm }) => standing.state === 'ready' || !keptWarm,
  );
  const offer = able[randomInt(able.length || 1)];
  if (!offer) throw new Refusal(503, 'UNAVAILABLE', 'No Flink engine is ready yet.');
  return offer.workerId;
}
