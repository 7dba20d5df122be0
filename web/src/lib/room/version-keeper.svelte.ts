import type { Fiddle } from '@streamfiddle/core/fiddles';
import type { KeptVersion } from '@streamfiddle/core/rooms';
import type { Keeper } from '@streamfiddle/document';
import { api } from '$lib/api/client';
import { keepAsDraft } from '$lib/share/recents';
import { toast } from '$lib/ui/toasts.svelte';
import type { DocumentLink } from './document-link.svelte';

const CROSSED = 'Some edits arrived after the fiddle was replaced.';

/** Keeps what is replaced in a room as a version in its history. */
export class VersionKeeper implements Keeper {
  /** How many fiddles are held by nothing but this page. */
  rescuing = $state(0);
  readonly #link: DocumentLink;

  constructor(link: DocumentLink) {
    this.#link = link;
  }

  name(): string {
    return this.#link.name();
  }

  saved(): boolean {
    return this.#link.saved;
  }

  keep(fiddle: Fiddle): Promise<KeptVersion> {
    const { roomId, token } = this.#link;
    const version = { ...fiddle, by: this.name() };
    return api.post(`/api/rooms/${roomId}/versions`, version, { token, once: true });
  }

  async rescue(fiddle: Fiddle): Promise<boolean> {
    this.rescuing++;
    try {
      const { number } = await this.keep(fiddle);
      if (number !== null)
        toast(`${CROSSED} They are in History, as version ${number}.`, { tone: 'warning' });
      return true;
    } catch {
      const kept = await keepAsDraft(fiddle);
      if (kept) toast(`${CROSSED} They are in Recent, as a draft.`, { tone: 'warning' });
      else toast(`${CROSSED} They could not be kept.`, { tone: 'danger' });
      return kept;
    } finally {
      // A moment later, so that the edit which follows a rescue is counted as unsaved by then.
      setTimeout(() => this.rescuing--);
    }
  }
}
