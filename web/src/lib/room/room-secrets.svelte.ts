import type { KeptSecret } from '@streamfiddle/core/rooms';
import { findSecrets, type Secret } from '@streamfiddle/sql/secrets';
import type { Room } from './room.svelte';

/** The credentials that a guest of a room could read. */
export class RoomSecrets {
  /** In the history and the rules. Null until the server has looked. */
  kept = $state.raw<KeptSecret[] | null>(null);
  readonly inText: Secret[];
  readonly #room: Room;

  constructor(room: Room) {
    this.#room = room;
    this.inText = $derived(findSecrets(room.workspace.fiddle));
  }

  get found(): boolean {
    return this.inText.length + (this.kept?.length ?? 0) > 0;
  }

  async look(): Promise<void> {
    this.kept = await this.#room.keptSecrets();
  }

  async mask(): Promise<void> {
    await this.#room.maskSecrets();
    this.kept = [];
  }
}
