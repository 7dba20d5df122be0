import type { Fiddle } from '@streamfiddle/core/fiddles';
import type { FiddleDocument } from '@streamfiddle/document';
import { toast } from '$lib/ui/toasts.svelte';
import { topicTables } from './topics';

/** "Keep input open", which follows the script's Kafka tables until the person sets it. */
export class OpenInput {
  #setBy: 'nobody' | 'person' | 'topics' = 'nobody';
  readonly #document: FiddleDocument;

  constructor(document: FiddleDocument) {
    this.#document = document;
  }

  set(keepOpen: boolean): void {
    this.#setBy = 'person';
    this.#document.keepOpen = keepOpen;
  }

  forgetChoice(): void {
    this.#setBy = 'nobody';
  }

  /** A topic does not end, so SQL pasted for one reproduces its silence only with open input. */
  followTopics(before: Fiddle, fiddle: Fiddle): void {
    if (this.#setBy === 'person') return;
    const topics = topicTables(fiddle).join();
    if (topics === topicTables(before).join()) return;
    if (topics !== '' && !fiddle.keepOpen) {
      this.#setBy = 'topics';
      this.#document.keepOpen = true;
      toast('A Kafka topic never ends, so the input is now kept open.');
    } else if (topics === '' && this.#setBy === 'topics') {
      this.#setBy = 'nobody';
      this.#document.keepOpen = false;
    }
  }
}
