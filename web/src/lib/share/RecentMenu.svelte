<script lang="ts">
  import FolderClock from '@lucide/svelte/icons/folder-clock';
  import Menu, { type MenuItem } from '$lib/ui/Menu.svelte';
  import { readRecents, recentPath } from './recents';
  import { formatWhen } from './when';

  const HEADINGS = { room: 'Rooms', fiddle: 'Shared fiddles', draft: 'Drafts' };

  let open = $state(false);

  const items = $derived.by((): MenuItem[] => {
    const recents = open ? readRecents() : [];
    if (recents.length === 0) {
      return [
        {
          label: 'Your drafts, rooms and shared fiddles will be here.',
          disabled: true,
          onselect: () => undefined,
        },
      ];
    }
    return Object.entries(HEADINGS).flatMap(([kind, heading]) => {
      const entries = recents
        .filter((recent) => recent.kind === kind)
        .map((recent) => ({
          label: recent.title,
          detail: formatWhen(recent.at),
          onselect: () => location.assign(recentPath(recent)),
        }));
      return entries.length > 0 ? [{ heading }, ...entries] : [];
    });
  });
</script>

<Menu label="Recent" icon={FolderClock} iconOnly {items} bind:open />
