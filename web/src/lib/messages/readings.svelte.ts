import { withMessages, type Fiddle, type TableMessages } from '@streamfiddle/core/fiddles';
import type { MessageReadings } from '@streamfiddle/core/messages';
import { untrack } from 'svelte';
import { api, messageOf } from '$lib/api/client';
import type { Workspace } from '$lib/workspace/workspace.svelte';

export const PAGE_MESSAGES = 50;
const PAUSE_MS = 600;
/** A room can have hundreds of viewers, so each waits longer, and not as long as the next. */
const VIEWER_PAUSE_MS = 5000;

export interface Question {
  workspace: Workspace;
  table: string;
  messages: TableMessages;
  /** The first line of the page. */
  from: number;
}

export interface Readings {
  /** Of these messages, though perhaps under earlier SQL. */
  readonly answer: (MessageReadings & { fiddle: Fiddle }) | null;
  readonly pending: boolean;
  readonly trouble: string | null;
  retry(): void;
}

/** Keeps asking what Flink makes of a page of messages, while the calling component is shown. */
export function followReadings(questionOf: () => Question): Readings {
  const { workspace, table, messages, from } = $derived(questionOf());
  // Each is derived on its own, so that an edit which changes none of them asks nothing.
  const { text, envelope } = $derived(messages);
  const { schema, query, mode } = $derived(workspace.fiddle);
  const declaring = $derived(/\b(?:CREATE|ALTER|SET|USE)\b/i.test(query) ? query : '');

  let answer = $state.raw<Readings['answer']>(null);
  let pending = $state(true);
  let trouble = $state<string | null>(null);
  let tries = $state(0);

  async function ask(fiddle: Fiddle, first: number, signal: AbortSignal): Promise<void> {
    try {
      const body = { ...fiddle, table, from: first, limit: PAGE_MESSAGES };
      const found = await api.post<MessageReadings>('/api/messages', body, { signal });
      if (signal.aborted) return;
      [answer, trouble] = [{ ...found, fiddle }, null];
    } catch (error) {
      if (signal.aborted) return;
      [answer, trouble] = [null, messageOf(error)];
    }
    pending = false;
  }

  let asked = '';
  $effect(() => {
    const sql = { schema, query: declaring, mode, data: {}, keepOpen: false };
    const fiddle = withMessages(sql, [[table, { text, envelope }]]);
    const [first, subject] = [from, JSON.stringify([table, from, envelope, tries]) + text];
    return untrack(() => {
      const typing = subject === asked;
      asked = subject;
      if (!typing) answer = null;
      pending = true;
      const request = new AbortController();
      const pause = workspace.readOnly ? VIEWER_PAUSE_MS * (1 + Math.random()) : PAUSE_MS;
      const timer = setTimeout(() => void ask(fiddle, first, request.signal), typing ? pause : 0);
      return () => {
        clearTimeout(timer);
        request.abort();
      };
    });
  });

  return {
    get answer() {
      return answer;
    },
    get pending() {
      return pending;
    },
    get trouble() {
      return trouble;
    },
    retry() {
      tries++;
    },
  };
}
