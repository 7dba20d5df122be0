import type { Fiddle } from '@streamfiddle/core/fiddles';
import { fiddleTitle } from '@streamfiddle/sql';
import { replaceState } from '$app/navigation';
import { toast } from '$lib/ui/toasts.svelte';
import { LOADING, type Workspace } from '$lib/workspace/workspace.svelte';
import { readDraft, writeDraft } from './draft-store';
import { noteRecent, readRecents } from './recents';

const TAB_KEY = 'streamfiddle:draft';

/** Each tab writes to a draft of its own, so that two tabs never overwrite each other's work. */
function tabDraft(id?: string): string | null {
  try {
    if (id !== undefined) sessionStorage.setItem(TAB_KEY, id);
    return sessionStorage.getItem(TAB_KEY);
  } catch {
    return null;
  }
}

export interface DraftOptions {
  /** Opens the draft with this id, or this tab's or else the latest one, before any edit. */
  restore?: { id: string | null };
  onFirstEdit?: () => void;
}

/**
 * Keeps what is typed into a workspace as a draft, which `/` opens. Loading another fiddle begins
 * another draft, so nothing typed is overwritten. Returns the way to stop.
 */
export function keepDraft(
  workspace: Workspace,
  { restore, onFirstEdit }: DraftOptions,
): () => void {
  let id: string | null = null;
  let typedIn = false;
  let written: Fiddle | null = null;
  let restoring = false;
  let untouched = true;
  let warned = false;

  function save(loaded: boolean): void {
    const { fiddle } = workspace;
    if (id === null || (loaded && typedIn)) {
      id = Math.random().toString(36).slice(2);
      written = null;
    }
    typedIn = !loaded;
    tabDraft(id);
    const evicted = !readRecents().some((recent) => recent.id === id);
    writeDraft(id, fiddle, evicted || fiddle.data !== written?.data).catch(() => {
      written = null;
      if (!warned)
        toast('This browser is not keeping your draft. Share saves it.', { tone: 'warning' });
      warned = true;
    });
    written = fiddle;
    noteRecent({ kind: 'draft', id, title: fiddleTitle(fiddle) });
  }

  const stop = workspace.document.observe((_parts, { origin }) => {
    if (restoring) return;
    save(origin === LOADING);
    if (!untouched) return;
    // The address named what the page opened with, which this no longer is.
    if (location.pathname + location.search !== '/') replaceState('/', {});
    untouched = false;
    onFirstEdit?.();
  });

  async function open(wanted: string): Promise<void> {
    const draft = await readDraft(wanted).catch(() => null);
    if (!draft || !untouched) return;
    restoring = true;
    workspace.load(draft);
    restoring = false;
    if (wanted === tabDraft()) [id, typedIn] = [wanted, true];
  }

  const latest = (): string | undefined => readRecents().find(({ kind }) => kind === 'draft')?.id;
  const wanted = restore && (restore.id ?? tabDraft() ?? latest());
  if (wanted) void open(wanted);

  return () => {
    untouched = false;
    stop();
  };
}
