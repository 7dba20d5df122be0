import { streamTables } from '@streamfiddle/table-data/streams';
import { declarationsOf } from '$lib/language/known-tables';
import type { Workspace } from '$lib/workspace/workspace.svelte';

/** The names of the tables that a stream could flow into. Rules are not given the query panel. */
export function streamChoices({ tables, fiddle }: Workspace): string[] {
  const inQuery = declarationsOf({ schema: '', query: fiddle.query }).map(({ name }) => name);
  return streamTables(tables, fiddle.schema)
    .map(({ name }) => name)
    .filter((name) => !inQuery.includes(name));
}
