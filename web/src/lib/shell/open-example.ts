import { optionalFields, type Fiddle } from '@streamfiddle/core/fiddles';
import type { Example } from '@streamfiddle/examples';
import type { Note, Workspace } from '$lib/workspace/workspace.svelte';

export function fiddleOf(example: Example): Fiddle {
  const { schema = '', query, mode = 'streaming', data = {}, keepOpen = false } = example;
  return { schema, query, mode, data, keepOpen, ...optionalFields(example) };
}

export function noteOf({ title, watch, query }: Example): Note {
  return { title, text: watch, query };
}

/** Shows the note and the view that go with an example that has just been opened. */
export function presentExample(workspace: Workspace, example: Example): void {
  workspace.note = noteOf(example);
  workspace.view.resultTab = example.view ?? 'table';
}
