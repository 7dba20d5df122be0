import type { SavedRoom } from '@streamfiddle/core/rooms';
import { FiddleDocument, FiddleMirror, Replacer } from '@streamfiddle/document';
import { Awareness } from 'y-protocols/awareness';
import * as Y from 'yjs';
import { api } from '$lib/api/client';
import { keepAsDraft } from '$lib/share/recents';
import { forgetUnsent, unsentRooms } from '$lib/share/room-tokens';
import { toast } from '$lib/ui/toasts.svelte';
import { DocumentLink } from './document-link.svelte';
import { VersionKeeper } from './version-keeper.svelte';

/** Connected for this long and still not saved, a room is asked whether it is locked. */
const PATIENCE_MS = 3000;

/** Sends the edits of rooms that this browser has left before the server had them. */
class Outbox {
  /** How many rooms have edits still to be sent. */
  waiting = $state(0);
  #links: DocumentLink[] = [];

  /** Takes up what an earlier page left unsent. */
  resume(): void {
    for (const { roomId, token, name } of unsentRooms()) {
      if (this.#links.some((link) => link.roomId === roomId)) continue;
      const awareness = new Awareness(new Y.Doc());
      this.send(new DocumentLink({ roomId, token, name: () => name, awareness }));
    }
  }

  /** Takes a link over, and closes it once its edits are saved or never can be. */
  send(link: DocumentLink): void {
    this.#links.push(link);
    link.awareness.setLocalState(null);
    const mirror = new FiddleMirror(new FiddleDocument(link.awareness.doc));
    const keeper = new VersionKeeper(link);
    // The fiddle may have been replaced meanwhile, and these edits must then be kept apart.
    new Replacer(mirror, { keeper, mayEdit: () => true });
    let finished = false;

    const finish = async (refused: boolean): Promise<void> => {
      if (finished) return;
      finished = true;
      if (refused && link.loaded && (await keepAsDraft(mirror.fiddle))) {
        const told = 'A room that you left did not take your last edits.';
        toast(`${told} They are in Recent, as a draft.`, { tone: 'warning' });
      }
      forgetUnsent(link.roomId);
      stop();
      link.close();
      this.#links = this.#links.filter((other) => other !== link);
      this.waiting = this.#links.length;
    };

    const giveUpIfLocked = async (): Promise<void> => {
      const asked = api.get<SavedRoom>(`/api/rooms/${link.roomId}`, { token: link.token });
      const room = await asked.catch(() => null);
      if (room?.locked && room.role !== 'host' && !link.saved) await finish(true);
    };

    // Deferred, as a room is closed while its component is torn down, when state may not change.
    let stop = (): void => undefined;
    queueMicrotask(() => {
      this.waiting = this.#links.length;
      stop = $effect.root(() => {
        $effect(() => {
          const refused = link.refusal !== null;
          if (refused || (link.saved && keeper.rescuing === 0))
            queueMicrotask(() => void finish(refused));
        });
        $effect(() => {
          if (!link.connected) return;
          const timer = setInterval(() => void giveUpIfLocked(), PATIENCE_MS);
          return () => clearInterval(timer);
        });
      });
    });
  }
}

export const outbox = new Outbox();
