import type { PageView } from '@streamfiddle/teaching/lessons';
import type { PadRoom } from '@streamfiddle/teaching/workshops';
import { ApiError, messageOf } from '$lib/api/client';
import { dressFor } from '$lib/lessons/pager';
import { Room } from '$lib/room/room.svelte';
import type { Workspace } from '$lib/workspace/workspace.svelte';

const RETRY_MS = 1500;

/** One page of someone's pad, as a room. It keeps trying while the server is out of reach. */
export class Pad {
  room = $state.raw<Room | undefined>(undefined);
  failure = $state<string | null>(null);
  /** Trying again is of no use. */
  refused = $state(false);
  #closed = false;

  constructor(page: PageView, name: string, find: () => Promise<PadRoom>) {
    if (page.kind !== 'text') void this.#open(page, name, find);
  }

  /** Once it can be edited. */
  get workspace(): Workspace | undefined {
    return this.room?.canEdit ? this.room.workspace : undefined;
  }

  close(): void {
    this.#closed = true;
    this.room?.close();
  }

  async #open(page: PageView, name: string, find: () => Promise<PadRoom>): Promise<void> {
    try {
      const { id, token } = await find();
      if (this.#closed) return;
      this.room = new Room({ id, token, name });
      dressFor(page, this.room.workspace);
    } catch (error) {
      this.failure = messageOf(error);
      this.refused = error instanceof ApiError && error.status >= 400 && error.status < 429;
      if (this.refused) return;
      setTimeout(() => {
        if (!this.#closed) void this.#open(page, name, find);
      }, RETRY_MS);
    }
  }
}
