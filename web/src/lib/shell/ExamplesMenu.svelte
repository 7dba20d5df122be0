<script lang="ts">
  import type { Fiddle } from '@streamfiddle/core/fiddles';
  import { sameWork } from '@streamfiddle/document';
  import type { Example } from '@streamfiddle/examples';
  import { hostRoom } from '$lib/share/new-room';
  import { onFirstUse } from '$lib/ui/first-use';
  import TestDrop from '$lib/export/TestDrop.svelte';
  import { loadQuietly } from '$lib/ui/load-part';
  import Menu, { type MenuItem } from '$lib/ui/Menu.svelte';
  import type { Workspace } from '$lib/workspace/workspace.svelte';
  import { followPastes } from './follow-pastes';
  import { fiddleOf, presentExample } from './open-example';

  let { workspace }: { workspace: Workspace } = $props();

  const BLANK: Fiddle = { schema: '', query: '', mode: 'streaming', data: {}, keepOpen: false };
  const WAITING = { label: 'Loading the examples…', disabled: true, onselect: () => undefined };

  let open = $state(false);
  let examples = $state.raw<readonly Example[]>([]);

  let testDrop: TestDrop;

  async function load(): Promise<void> {
    examples = (await loadQuietly(() => import('@streamfiddle/examples'))).examples;
  }

  $effect(() => onFirstUse(() => void load()));
  $effect(() => followPastes(workspace));

  /** Offers the way back, unless what is replaced can be had again from this menu. */
  async function replace(fiddle: Fiddle, name: string): Promise<boolean> {
    const untouched = [BLANK, ...examples.map(fiddleOf)].some((each) =>
      sameWork(each, workspace.fiddle),
    );
    const done = await workspace.replace(fiddle, {
      did: `opened ${name}`,
      ...(untouched && { toast: null }),
    });
    if (done) workspace.view.stage = 'fiddle';
    return done;
  }

  async function choose(example: Example): Promise<void> {
    if (example.live) await hostRoom({ example: example.id });
    else if (await replace(fiddleOf(example), `“${example.title}”`))
      presentExample(workspace, example);
  }

  const items = $derived<MenuItem[]>([
    { label: 'Blank fiddle', onselect: () => replace(BLANK, 'a blank fiddle') },
    { label: 'Open a test file…', onselect: () => testDrop.pick() },
    ...(examples.length === 0 ? [WAITING] : []),
    ...examples.flatMap((example, index) => [
      ...(example.group === examples[index - 1]?.group ? [] : [{ heading: example.group }]),
      { label: example.title, onselect: () => choose(example) },
    ]),
  ]);
</script>

<Menu label="Examples" columns disabled={workspace.readOnly} {items} bind:open />
<TestDrop bind:this={testDrop} {workspace} />
