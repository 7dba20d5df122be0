import type { TableMessages } from '@streamfiddle/core/fiddles';
import type { Table } from '@streamfiddle/core/tables';
import { asPrintedBy } from '@streamfiddle/sql';
import { messageTexts } from '@streamfiddle/table-data/messages';
import { count } from '$lib/ui/format';
import { toast } from '$lib/ui/toasts.svelte';
import type { Workspace } from '$lib/workspace/workspace.svelte';
import { appended, meansMessages, messagesOf, readPasted, sizeProblem } from './pasting';

function counted({ text, envelope }: TableMessages): string {
  return count(messageTexts(text, envelope).length, 'message') + asPrintedBy(envelope);
}

/** They replace whatever the table has. Says whether they did. */
export function saveMessages(
  workspace: Workspace,
  name: string,
  messages: TableMessages,
): Promise<boolean> {
  return workspace.amend(
    { data: { [name]: messages } },
    { did: `put messages into ${name}`, toast: `${name} now reads ${counted(messages)}.` },
  );
}

/** Takes a paste that is meant as messages, and leaves any other to the grid. */
export function pasteMessages(
  event: ClipboardEvent,
  workspace: Workspace,
  name: string,
  table: Table | null,
): void {
  const pasted = readPasted(event.clipboardData?.getData('text/plain') ?? '');
  if (pasted.text.trim() === '') return;
  const held = messagesOf(workspace.fiddle, name);
  const sheet = workspace.document.data.sheet(name).read();
  const grid = !sheet ? 'none' : sheet.rows.length > 0 ? 'filled' : 'empty';
  if (!held && !meansMessages(pasted, table, grid)) return;
  event.preventDefault();
  event.stopImmediatePropagation();

  const all = held ? appended(held, pasted) : pasted;
  const problem = all
    ? sizeProblem(workspace.fiddle, name, all.text)
    : `These lines are not wrapped as those of ${name} are. Use Edit to replace them.`;
  if (problem) toast(`Not pasted. ${problem}`, { tone: 'danger' });
  else if (!held) void saveMessages(workspace, name, pasted);
  else {
    void workspace.amend(
      // Someone else may have added some in the meantime.
      (fiddle) => ({ data: { [name]: appended(messagesOf(fiddle, name) ?? held, pasted) ?? all } }),
      { did: `added messages to ${name}`, toast: `Added ${counted(pasted)}.` },
    );
  }
}
