import { panelSchema } from '@streamfiddle/core/fiddles';
import type { KeptSecret } from '@streamfiddle/core/rooms';
import type { VersionStore } from '@streamfiddle/db/rooms';
import { noteMasking, type FiddleDocument } from '@streamfiddle/document';
import { MASK, type Secret } from '@streamfiddle/sql/secrets';
import type { Runs } from '../runs/runs';
import type { SecretSearch } from '../secrets/secret-search';

interface History {
  versions: VersionStore;
  search: SecretSearch;
}

/** Edits only the secrets, so that cursors and others' edits between them are kept. */
export function maskDocument(document: FiddleDocument, secrets: readonly Secret[]): void {
  for (const panel of panelSchema.options) {
    const own = secrets.filter((secret) => secret.panel === panel);
    // One pass: each edit by position would walk the text from its start.
    const delta = own.flatMap(({ from, to }, index) => [
      { retain: from - (own[index - 1]?.to ?? 0) },
      { delete: to - from },
      { insert: MASK },
    ]);
    document.text(panel).applyDelta(delta);
  }
  noteMasking(document.doc);
}

export async function secretsInHistory(
  { versions, search }: History,
  roomId: string,
): Promise<KeptSecret[]> {
  const options = new Set<string>();
  for await (const { fiddle } of versions.fiddles(roomId)) {
    for (const option of (await search.mask(fiddle)).options) options.add(option);
  }
  return [...options].map((option) => ({ option, rule: null }));
}

/** A version that held a secret loses its run, whose rows or error may quote it. */
export async function maskHistory(
  { versions, search, runs }: History & { runs: Runs },
  roomId: string,
): Promise<void> {
  for await (const { number, runId, fiddle } of versions.fiddles(roomId)) {
    const { masked, options } = await search.mask(fiddle);
    if (options.length === 0) continue;
    if (runId !== null) await runs.stop(runId);
    await versions.rewrite(roomId, number, { ...fiddle, ...masked });
  }
}
