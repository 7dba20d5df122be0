import type { Fiddle } from '@streamfiddle/core/fiddles';
import type { LessonOutline } from '@streamfiddle/teaching/lessons';
import { readStored, writeStored } from '$lib/ui/storage';

interface PageRecord {
  /** Read, answered or passed, as befits the page. */
  done?: boolean;
  explanationHtml?: string | undefined;
  guess?: number;
}

/** How far this browser has come in one lesson. */
export class Progress {
  pages: Record<string, PageRecord | undefined>;
  readonly #key: string;

  constructor(lessonId: string) {
    this.#key = `lesson:${lessonId}`;
    this.pages = $state.raw(this.#read());
  }

  isDone(pageId: string): boolean {
    return this.pages[pageId]?.done === true;
  }

  /** The page to carry on from; none once the lesson is finished. */
  nextIn({ pages }: Pick<LessonOutline, 'pages'>): string | undefined {
    return pages.find(({ id }) => !this.isDone(id))?.id;
  }

  record(pageId: string, record: PageRecord): void {
    // Read again, since another tab may have moved on too.
    const pages = { ...this.pages, ...this.#read() };
    this.pages = { ...pages, [pageId]: { ...pages[pageId], ...record } };
    writeStored(this.#key, this.pages);
  }

  draft(pageId: string): Fiddle | null {
    return readStored(`${this.#key}/${pageId}`);
  }

  /** False if the browser would not keep it. */
  keepDraft(pageId: string, fiddle: Fiddle): boolean {
    return writeStored(`${this.#key}/${pageId}`, fiddle);
  }

  #read(): Progress['pages'] {
    return readStored(this.#key) ?? {};
  }
}
