<script lang="ts">
  import Download from '@lucide/svelte/icons/download';
  import {
    changelogAsRows,
    EXPORT_FORMATS,
    exportRows,
    type ExportedRows,
    type ExportFormat,
  } from '@streamfiddle/table-data/export';
  import { tableAsOf } from '$lib/results/table-as-of';
  import { attempt } from '$lib/ui/attempt';
  import { loadPart } from '$lib/ui/load-part';
  import { copyText } from '$lib/ui/clipboard';
  import { count } from '$lib/ui/format';
  import Menu, { type MenuItem } from '$lib/ui/Menu.svelte';
  import { toast } from '$lib/ui/toasts.svelte';
  import type { Workspace } from '$lib/workspace/workspace.svelte';
  import { saveRows } from './save-rows';

  let { workspace }: { workspace: Workspace } = $props();

  const FORMATS = Object.keys(EXPORT_FORMATS) as ExportFormat[];
  const view = $derived(workspace.view.resultTab === 'changelog' ? 'changelog' : 'table');

  /** What is on the screen: the view that is open, as of the step that is chosen. */
  function shown(): ExportedRows {
    const { result, changelogLength } = workspace;
    if (!result) return { columns: [], rows: [] };
    const { columns, changelog } = result;
    if (view === 'changelog') return changelogAsRows(columns, changelog.slice(0, changelogLength));
    return {
      columns,
      rows: tableAsOf(result, changelogLength)
        .rows()
        .map(({ values }) => values),
    };
  }

  function save(format: ExportFormat): void {
    const name = (workspace.result?.sink ?? 'result') + (view === 'table' ? '' : '-changelog');
    saveRows(name, format, shown());
  }

  async function copy(format: ExportFormat): Promise<void> {
    const rows = shown();
    if (await copyText(exportRows(format, rows))) {
      toast(`Copied ${count(rows.rows.length, 'row')} as ${EXPORT_FORMATS[format].label}.`);
    } else {
      toast('The browser did not allow copying.', { tone: 'danger' });
    }
  }

  async function keep(way: keyof typeof import('./keeping')): Promise<void> {
    await (await loadPart(() => import('./keeping')))[way](workspace);
  }

  const KEEPING: MenuItem[] = [
    { heading: 'Keep what you found' },
    { label: 'Save as test', onselect: () => attempt(keep('saveAsTest')) },
    { label: 'Script for Flink’s SQL client', onselect: () => attempt(keep('downloadScript')) },
    { label: 'Copy as bug report', onselect: () => attempt(keep('copyBugReport')) },
  ];

  const ofRows = $derived<MenuItem[]>([
    { heading: `Download the ${view}` },
    ...FORMATS.map((each) => ({ label: EXPORT_FORMATS[each].label, onselect: () => save(each) })),
    { heading: `Copy the ${view}` },
    ...FORMATS.map((each) => ({ label: EXPORT_FORMATS[each].label, onselect: () => copy(each) })),
  ]);
  const items = $derived([...(workspace.result ? ofRows : []), ...KEEPING]);
</script>

<Menu label="Export" icon={Download} iconOnly size="sm" align="end" {items} />
