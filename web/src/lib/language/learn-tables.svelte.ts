import { untrack } from 'svelte';
import { ApiError, messageOf } from '$lib/api/client';
import type { Workspace } from '$lib/workspace/workspace.svelte';
import { definitionsOf, readTables } from './read-tables';
import { validate, withTablesPastError } from './validation';

const PAUSE_MS = 800;
/** A room can have hundreds of viewers, so each waits longer, and not as long as the next. */
const VIEWER_PAUSE_MS = 5000;
const RETRY_MS = 3000;

export interface TableLearning {
  /** Flink has not yet answered for the definitions as they are now. */
  readonly pending: boolean;
  /** Why the last request failed. While `pending`, it is made again. */
  readonly trouble: string | null;
}

function mayPass(error: unknown): boolean {
  return error instanceof ApiError && (error.status < 400 || error.status >= 429);
}

/**
 * Keeps `workspace.tables` true for as long as the calling component is shown, with no typing and
 * no run. Only views that need tables call it, so merely opening a page costs Flink nothing.
 */
export function learnTables(workspaceOf: () => Workspace): TableLearning {
  const workspace = $derived(workspaceOf());
  const definitions = $derived(definitionsOf(workspace.fiddle));
  let answered = $state<string | null>(null);
  let trouble = $state<string | null>(null);

  function askUntilAnswered(wanted: string): () => void {
    const request = new AbortController();
    const { signal } = request;

    async function ask(): Promise<void> {
      const { fiddle, validation: before } = workspace;
      try {
        const found = await readTables(fiddle, (each) => validate(each, signal));
        if (signal.aborted) return;
        const { schema, query } = workspace.fiddle;
        const { error, tables } = withTablesPastError(fiddle, found, workspace.tables);
        // An error's place holds only in the text that it was found in.
        const current = schema === fiddle.schema && query === fiddle.query;
        if (current || workspace.validation === before) {
          workspace.validation = { error: current ? error : null, tables };
        }
        [answered, trouble] = [wanted, null];
      } catch (error) {
        if (signal.aborted) return;
        trouble = messageOf(error);
        if (mayPass(error)) timer = setTimeout(() => void ask(), RETRY_MS);
        else answered = wanted;
      }
    }

    const pause = workspace.readOnly ? VIEWER_PAUSE_MS * (1 + Math.random()) : PAUSE_MS;
    let timer = setTimeout(() => void ask(), answered === null ? 0 : pause);
    return () => {
      clearTimeout(timer);
      request.abort();
    };
  }

  $effect(() => {
    const [wanted, asker] = [definitions, workspace];
    return untrack(() => {
      if (wanted !== '' || asker.tables.length > 0) return askUntilAnswered(wanted);
      answered = wanted;
      return undefined;
    });
  });

  return {
    get pending() {
      return answered !== definitions && (definitions !== '' || workspace.tables.length > 0);
    },
    get trouble() {
      return trouble;
    },
  };
}
