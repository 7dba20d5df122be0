import type { Clock, Fiddle, Watermarks } from '@streamfiddle/core/fiddles';
import type { FiddleDocument } from '@streamfiddle/document';
import { toast } from '$lib/ui/toasts.svelte';
import { mentionsWatermark, topicTables } from './topics';

/** More than typing or a completion adds at once. */
const PASTE_CHARACTERS = 24;

type Setter = 'nobody' | 'person' | 'topics';

/** What is new in a text, between the start and the end that it has kept. */
function inserted(before: string, after: string): string {
  const shortest = Math.min(before.length, after.length);
  let [start, end] = [0, 0];
  while (start < shortest && before[start] === after[start]) start++;
  while (start + end < shortest && before.at(-end - 1) === after.at(-end - 1)) end++;
  return after.slice(start, after.length - end);
}

/** The open input and the watermarks, which follow the script's topics until the person sets them. */
export class TopicSettings {
  #openBy: Setter = 'nobody';
  #watermarksBy: Setter = 'nobody';
  readonly #document: FiddleDocument;

  constructor(document: FiddleDocument) {
    this.#document = document;
  }

  setKeepOpen(keepOpen: boolean): void {
    this.#openBy = 'person';
    this.#document.keepOpen = keepOpen;
  }

  setWatermarks(watermarks: Watermarks): void {
    this.#watermarksBy = 'person';
    this.#document.choose({ watermarks });
  }

  /** Time can be let pass by hand only in a run that is still going. */
  setClock(clock: Clock): void {
    this.#document.choose({ clock });
    if (clock !== 'manual' || this.#openBy === 'person' || this.#document.keepOpen) return;
    this.#document.keepOpen = true;
    toast('The input is now kept open, so that you can let time pass during a run.');
  }

  forgetChoices(): void {
    this.#openBy = 'nobody';
    this.#watermarksBy = 'nobody';
  }

  /** SQL written for a topic behaves as in production only with open input and periodic watermarks. */
  followTopics(before: Fiddle, fiddle: Fiddle): void {
    const topics = topicTables(fiddle).join();
    const changed = topics !== topicTables(before).join();
    if (topics === '') {
      if (changed) this.#takeBack();
      return;
    }
    const opens = changed && this.#openBy !== 'person' && !fiddle.keepOpen;
    const paces = this.#wantsPeriodic(before, fiddle, changed);
    if (opens) {
      this.#openBy = 'topics';
      this.#document.keepOpen = true;
    }
    if (paces) {
      this.#watermarksBy = 'topics';
      this.#document.choose({ watermarks: 'periodic' });
    }
    const told = [
      ...(opens ? ['A Kafka topic never ends, so the input is now kept open.'] : []),
      ...(paces && mentionsWatermark(fiddle)
        ? ['Watermarks are now periodic, as on a cluster.']
        : []),
    ];
    if (told.length > 0) toast(told.join(' '));
  }

  /** Renaming an example's table must not change what the example teaches, so it takes a paste. */
  #wantsPeriodic(before: Fiddle, fiddle: Fiddle, newTopics: boolean): boolean {
    if (this.#watermarksBy === 'person' || fiddle.watermarks === 'periodic') return false;
    const schema = inserted(before.schema, fiddle.schema);
    const query = inserted(before.query, fiddle.query);
    if (schema.length + query.length < PASTE_CHARACTERS) return false;
    return newTopics || topicTables({ schema, query }).length > 0;
  }

  #takeBack(): void {
    if (this.#openBy === 'topics') {
      this.#openBy = 'nobody';
      this.#document.keepOpen = false;
    }
    if (this.#watermarksBy === 'topics') {
      this.#watermarksBy = 'nobody';
      this.#document.choose({ watermarks: 'every-event' });
    }
  }
}
