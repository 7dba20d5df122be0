import type { Fiddle } from '@streamfiddle/core/fiddles';
import { putsOtherFiddle } from '@streamfiddle/document';
import { fiddleTitle } from '@streamfiddle/sql';
import { replaceState } from '$app/navigation';
import { loadPart } from '$lib/ui/load-part';
import { toast } from '$lib/ui/toasts.svelte';
import type { Workspace } from '$lib/workspace/workspace.svelte';
import { TabDrafts } from './draft-choice';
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
 * Keeps what is typed into a workspace as a draft, which `/` opens. Another fiddle begins another
 * draft, so nothing typed is overwritten. Returns the way to stop.
 */
export function keepDraft(
  workspace: Workspace,
  { restore, onFirstEdit }: DraftOptions,
): () => void {
  const drafts = new TabDrafts(workspace.fiddle);
  let written: { id: string; data: Fiddle['data'] } | null = null;
  let restoring = false;
  let untouched = true;
  let warned = false;

  function save(other: boolean): void {
    const { fiddle } = workspace;
    const { id, tried } = drafts.changed(fiddle, other);
    tabDraft(id);
    const listed = readRecents().some((recent) => recent.id === id);
    const newData = !listed || id !== written?.id || fiddle.data !== written.data;
    writeDraft(id, fiddle, newData).catch(() => {
      written = null;
      if (!warned)
        toast('This browser is not keeping your draft. Share saves it.', { tone: 'warning' });
      warned = true;
    });
    written = { id, data: fiddle.data };
    noteRecent({ kind: 'draft', id, title: fiddleTitle(fiddle), tried });
  }

  const stop = workspace.document.observe((_parts, transaction) => {
    if (restoring) return;
    save(putsOtherFiddle(transaction));
    if (!untouched) return;
    // The address named what the page opened with, which this no longer is.
    if (location.pathname + location.search + location.hash !== '/') replaceState('/', {});
    untouched = false;
    onFirstEdit?.();
  });

  async function open(id: string): Promise<void> {
    const draft = await readDraft(id).catch(() => null);
    if (!draft && restore?.id) toast('This browser no longer has that draft.', { tone: 'warning' });
    if (!draft || !untouched) return;
    restoring = true;
    workspace.load(draft);
    restoring = false;
    const tried = readRecents().find((recent) => recent.id === id)?.tried ?? false;
    drafts.opened(workspace.fiddle, { id, tried }, id === tabDraft());
  }

  async function takeEmbedEdits(fragment: string): Promise<void> {
    const { withEdits } = await loadPart(() => import('./embed-edits'));
    const edited = withEdits(workspace.fiddle, fragment);
    if (!untouched) return;
    if (edited) workspace.load(edited);
    else toast('The edits in this link are damaged, so this is the original.', { tone: 'warning' });
  }

  const latest = (): string | undefined => readRecents().find(({ kind }) => kind === 'draft')?.id;
  const wanted = restore && (restore.id ?? tabDraft() ?? latest());
  if (wanted) void open(wanted);
  else if (!restore && location.hash.startsWith('#edit=')) void takeEmbedEdits(location.hash);

  return () => {
    untouched = false;
    stop();
  };
}
