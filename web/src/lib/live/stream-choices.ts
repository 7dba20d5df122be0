import { streamTables } from '@streamfiddle/table-data/streams';
import type { Workspace } from '$lib/workspace/workspace.svelte';

/** The names of the tables that a stream could flow into. Rules are not given the query panel. */
export function streamChoices({ tables }: Workspace): string[] {
  return streamTables(tables.filter(({ span }) => span?.panel !== 'query')).map(({ name }) => name);
}
