<script lang="ts">
  import Lazy from '$lib/ui/Lazy.svelte';
  import type { Workspace } from '$lib/workspace/workspace.svelte';

  let { workspace }: { workspace: Workspace } = $props();

  const load = (): Promise<typeof import('./OpenTest.svelte')> => import('./OpenTest.svelte');

  let files = $state.raw<File[]>([]);
  let picker: HTMLInputElement;

  export function pick(): void {
    picker.click();
  }

  /** Or the browser would leave the page to show the file. */
  function stay(event: DragEvent): void {
    if (event.dataTransfer?.types.includes('Files')) event.preventDefault();
  }

  /** Before the editors and the Data tab, which take other files. */
  function ondropcapture(event: DragEvent): void {
    const dropped = [...(event.dataTransfer?.files ?? [])];
    const isTest = files.length > 0 || dropped.some(({ name }) => /\.ya?ml$/i.test(name));
    if (!isTest || workspace.readOnly) return;
    event.preventDefault();
    event.stopPropagation();
    event.target?.dispatchEvent(new Event('dragleave', { bubbles: true }));
    files = [...files, ...dropped];
  }

  function onchange(): void {
    files = [...files, ...(picker.files ?? [])];
    picker.value = '';
  }
</script>

<svelte:window ondragover={stay} ondrop={stay} {ondropcapture} />

<input bind:this={picker} type="file" multiple hidden {onchange} />
{#if files.length > 0}
  <Lazy quiet {load} props={{ workspace, files, onmore: pick, onclose: () => (files = []) }} />
{/if}
