import type { Panel } from '@streamfiddle/core/fiddles';
import { REPLACING } from '@streamfiddle/document';
import * as Y from 'yjs';
import { loadQuietly } from '$lib/ui/load-part';
import { toast } from '$lib/ui/toasts.svelte';
import type { Workspace } from '$lib/workspace/workspace.svelte';
import type { BulkEdit, ExampleData } from './example-data';

/** More than typing or a completion adds or removes at once. */
const BULK_CHARACTERS = 24;

/** Has an example's data go with its SQL, as part of the same step of Undo. Returns the way to stop. */
export function followPastes(workspace: Workspace): () => void {
  let exampleData: Promise<ExampleData> | undefined;

  async function follow(edit: BulkEdit): Promise<void> {
    exampleData ??= loadQuietly(() => import('./example-data')).then(
      ({ ExampleData }) => new ExampleData(),
    );
    const changes = (await exampleData).follow(edit);
    for (const [table, csv] of Object.entries(changes)) {
      const rows = edit.after.data[table];
      if (workspace.readOnly || workspace.fiddle.data[table] !== rows) continue;
      workspace.history[edit.panel].record(() => workspace.document.setTableData(table, csv));
      if (rows === undefined) continue;
      const run = (): void => {
        void workspace.amend({ data: { [table]: rows } }, { did: `put rows into ${table}` });
      };
      toast(`The example’s rows for ${table} were removed with its SQL.`, {
        action: { label: 'Keep the rows', run },
      });
    }
  }

  const stops = (['schema', 'query'] as const).map((panel: Panel) => {
    const text = workspace.document.text(panel);
    const observer = ({ delta }: Y.YTextEvent, { local, origin }: Y.Transaction): void => {
      if (!local || origin === REPLACING || origin instanceof Y.UndoManager) return;
      const inserted = delta
        .map(({ insert }) => (typeof insert === 'string' ? insert : ''))
        .join('');
      const deleted = delta.reduce((sum, change) => sum + (change.delete ?? 0), 0);
      if (Math.max(inserted.length, deleted) < BULK_CHARACTERS) return;
      // A text's observers are called before the workspace reads the change.
      const before = workspace.fiddle;
      void follow({ panel, inserted, before, after: { ...before, [panel]: text.toJSON() } });
    };
    text.observe(observer);
    return () => text.unobserve(observer);
  });
  return () => stops.forEach((stop) => stop());
}
