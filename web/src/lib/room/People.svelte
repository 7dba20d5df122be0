<script lang="ts">
  import Users from '@lucide/svelte/icons/users';
  import { count } from '$lib/ui/format';
  import Popover from '$lib/ui/Popover.svelte';
  import Avatar from './Avatar.svelte';
  import PeopleList from './PeopleList.svelte';
  import type { Room } from './room.svelte';

  let { room }: { room: Room } = $props();

  const FACES = 4;
  const others = $derived(room.people.others);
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
<Popover label={count(others.length + 1, 'person', 'people')} icon={Users} align="end">
  <PeopleList {room} />
</Popover>

<style>
  .faces {
    display: flex;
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
