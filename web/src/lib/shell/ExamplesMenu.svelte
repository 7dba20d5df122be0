<script lang="ts">
  import type { Example } from '@streamfiddle/examples';
  import { hostRoom } from '$lib/share/new-room';
  import { onFirstUse } from '$lib/ui/first-use';
  import Menu, { type MenuItem } from '$lib/ui/Menu.svelte';
  import { toast } from '$lib/ui/toasts.svelte';
  import type { Workspace } from '$lib/workspace/workspace.svelte';
  import { fiddleOf, openExample } from './open-example';

  let { workspace }: { workspace: Workspace } = $props();

  let open = $state(false);
  let examples = $state.raw<readonly Example[]>([]);

  async function load(): Promise<void> {
    examples = (await import('@streamfiddle/examples')).examples;
  }

  $effect(() => onFirstUse(() => void load().catch(() => undefined)));
  $effect(() => {
    if (open) load().catch(() => toast('The examples could not be loaded.', { tone: 'danger' }));
  });

  /** Offers the way back, unless what is replaced can be had again from this menu. */
  function replace(name: string, change: () => void): void {
    workspace.view.stage = 'fiddle';
    const before = workspace.fiddle;
    const { schema, query, data } = before;
    const untouched = examples
      .map(fiddleOf)
      .some(
        (e) =>
          e.schema === schema &&
          e.query === query &&
          JSON.stringify(e.data) === JSON.stringify(data),
      );
    change();
    if (untouched || schema + query === '') return;
    toast(`Opened ${name}.`, { action: { label: 'Undo', run: () => workspace.load(before) } });
  }

  function choose(example: Example): void {
    if (example.live) void hostRoom({ example: example.id });
    else replace(`“${example.title}”`, () => openExample(workspace, example));
  }

  const items = $derived<MenuItem[]>([
    {
      label: 'Blank fiddle',
      onselect: () =>
        replace('a blank fiddle', () =>
          workspace.load({ schema: '', query: '', mode: 'streaming', data: {}, keepOpen: false }),
        ),
    },
    ...examples.flatMap((example, index) => [
      ...(example.group === examples[index - 1]?.group ? [] : [{ heading: example.group }]),
      {
        label: example.title,
        onselect: () => choose(example),
      },
    ]),
  ]);
</script>

<Menu label="Examples" columns disabled={workspace.readOnly} {items} bind:open />
