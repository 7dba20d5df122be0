import type { KeptSecret } from '@streamfiddle/core/rooms';
import type { VersionStore } from '@streamfiddle/db/rooms';
import { noteMasking, type FiddleDocument } from '@streamfiddle/document';
import { findSecrets, MASK, maskSecrets } from '@streamfiddle/sql/secrets';
import type { Runs } from '../runs/runs';

/** Edits only the secrets, so that cursors and others' edits between them are kept. */
export function maskDocument(document: FiddleDocument): void {
  for (const { panel, from, to } of findSecrets(document.read()).reverse()) {
    document.text(panel).delete(from, to - from);
    document.text(panel).insert(from, MASK);
  }
  noteMasking(document.doc);
}

export async function secretsInHistory(
  versions: VersionStore,
  roomId: string,
): Promise<KeptSecret[]> {
  const options = new Set<string>();
  for await (const { fiddle } of versions.fiddles(roomId)) {
    for (const { option } of findSecrets(fiddle)) options.add(option);
  }
  return [...options].map((option) => ({ option, rule: null }));
}

/** A version that held a secret loses its run, whose rows or error may quote it. */
export async function maskHistory(
  { versions, runs }: { versions: VersionStore; runs: Runs },
  roomId: string,
): Promise<void> {
  for await (const { number, runId, fiddle } of versions.fiddles(roomId)) {
    if (findSecrets(fiddle).length === 0) continue;
    if (runId !== null) await runs.stop(runId);
    await versions.rewrite(roomId, number, maskSecrets(fiddle));
  }
}
