import { fiddleSchema, type Fiddle } from '@streamfiddle/core/fiddles';
import { fiddleFingerprint } from '@streamfiddle/core/rooms';
import type { NewVersion, VersionStore } from '@streamfiddle/db/rooms';
import { sameFiddle, sameWork } from '@streamfiddle/document';
import { examples } from '@streamfiddle/examples';

/** An older version is nearer to being pushed out, so it does not count as keeping a fiddle. */
const RECENT_VERSIONS = 10;

const STARTING_POINTS = [{ query: '' }, ...examples].map((each) => fiddleSchema.parse(each));

/** Blank, or an example in whichever mode. Keeping those would push people's work out of History. */
export function isNobodysWork(fiddle: Fiddle): boolean {
  return STARTING_POINTS.some((start) => sameWork(start, fiddle));
}

/** Call it under the room's lock. Repeating it adds nothing, and gives the same number. */
export async function keepVersion(
  versions: VersionStore,
  roomId: string,
  version: Pick<NewVersion, 'fiddle' | 'by'>,
): Promise<number> {
  const fingerprint = fiddleFingerprint(version.fiddle);
  const recent = (await versions.list(roomId)).slice(0, RECENT_VERSIONS);
  const match = recent.find((each) => each.fingerprint === fingerprint);
  const held = match && (await versions.find(roomId, match.number));
  return held && sameFiddle(held, version.fiddle) ? held.number : versions.add(roomId, version);
}
