<script lang="ts">
  import Users from '@lucide/svelte/icons/users';
  import { untrack } from 'svelte';
  import { count } from '$lib/ui/format';
  import Popover from '$lib/ui/Popover.svelte';
  import { toast } from '$lib/ui/toasts.svelte';
  import Avatar from './Avatar.svelte';
  import PeopleList from './PeopleList.svelte';
  import type { Room } from './room.svelte';

  let { room }: { room: Room } = $props();

  const FACES = 3;
  const others = $derived(room.people.others);
  let open = $state(false);

  // Once there is someone to see it, a made-up name is worth a word.
  $effect(() => {
    if (others.length === 0 || !room.people.madeUpName || !room.canEdit) return;
    room.people.madeUpName = false;
    const action = { label: 'Change', run: () => (open = true) };
    untrack(() => toast(`Others see you as ${room.people.name}.`, { action }));
  });
</script>

<div class="faces">
  {#each others.slice(0, FACES) as person (person.id)}
    {const followed = $derived(room.following.leader?.id === person.id)}
    <button
      type="button"
      title="Follow {person.name}"
      aria-label="Follow {person.name}"
      aria-pressed={followed}
      style:--color={person.color}
      onclick={() => room.following.follow(followed ? null : person)}
    >
      <Avatar name={person.name} color={person.color} />
    </button>
  {/each}
</div>
<div class="list" style:--count="'{others.length + 1}'">
  <Popover
    label={count(others.length + 1, 'person', 'people')}
    icon={Users}
    iconOnly
    align="end"
    bind:open
  >
    <PeopleList {room} />
  </Popover>
</div>

<style>
  .faces {
    display: flex;
  }

  .list > :global(button.square) {
    width: auto;
    padding: 0 0.375rem;
  }

  .list > :global(button::after) {
    content: var(--count);
  }

  button {
    padding: 1px;
    border: 2px solid transparent;
    border-radius: 50%;
    background: none;
  }

  button + button {
    margin-left: -0.25rem;
  }

  button:hover,
  [aria-pressed='true'] {
    border-color: var(--color);
  }

  @container workspace (width < 44rem) {
    .faces {
      display: none;
    }
  }
</style>
