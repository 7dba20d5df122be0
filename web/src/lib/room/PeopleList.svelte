<script lang="ts">
  import Presentation from '@lucide/svelte/icons/presentation';
  import UserX from '@lucide/svelte/icons/user-x';
  import { MAX_NAME_CHARACTERS, type Role } from '@streamfiddle/core/rooms';
  import { messageOf } from '$lib/api/client';
  import Button from '$lib/ui/Button.svelte';
  import Callout from '$lib/ui/Callout.svelte';
  import Switch from '$lib/ui/Switch.svelte';
  import { toast } from '$lib/ui/toasts.svelte';
  import Avatar from './Avatar.svelte';
  import { COLORS } from './looks';
  import type { Person } from './people.svelte';
  import type { Room } from './room.svelte';

  let { room }: { room: Room } = $props();

  const ROLE_NAMES: Record<Role, string> = { host: 'Host', edit: 'Editor', view: 'Viewer' };
  const { people, following } = $derived(room);
  let removing = $state<string | null>(null);
  /** What the server has been asked for, and has not yet answered. */
  let underWay = $state<string | null>(null);
  let failure = $state('');

  async function ask(doing: string, undone: string, request: () => Promise<void>): Promise<void> {
    if (underWay !== null) return;
    underWay = doing;
    failure = '';
    await request().catch((error: unknown) => (failure = `${undone} ${messageOf(error)}`));
    underWay = null;
  }

  function remove(person: Person): Promise<void> {
    removing = null;
    return ask(`Removing ${person.name}…`, `${person.name} is still in the room.`, async () => {
      await room.remove(person);
      toast(`${person.name} is out. Invite has the new links.`);
    });
  }

  function setLocked(locked: boolean): Promise<void> {
    const request = (): Promise<void> => room.setLocked(locked);
    return locked
      ? ask('Locking…', 'The room is not locked.', request)
      : ask('Unlocking…', 'The room is still locked.', request);
  }

  // A request that was given up on may yet get through.
  $effect(() => {
    if (room.state) failure = '';
  });

  function nextColor(): void {
    const index = COLORS.findIndex((color) => color === people.color);
    people.recolor(COLORS[(index + 1) % COLORS.length] ?? people.color);
  }
</script>

<div class="people">
  <div class="row">
    <button
      type="button"
      class="me"
      title="Change your colour"
      aria-label="Change your colour"
      onclick={nextColor}
    >
      <Avatar name={people.name} color={people.color} />
    </button>
    <input
      aria-label="Your name"
      autocomplete="name"
      maxlength={MAX_NAME_CHARACTERS}
      value={people.name}
      onchange={({ currentTarget }) => {
        people.rename(currentTarget.value);
        currentTarget.value = people.name;
      }}
    />
    <span class="role">{ROLE_NAMES[room.role]}</span>
  </div>

  {#if people.others.length > 0}
    <ul aria-label="Others in the room">
      {#each people.others as person (person.id)}
        {const followed = $derived(following.leader?.id === person.id)}
        <li class="row">
          <Avatar name={person.name} color={person.color} />
          <span class="name" title={person.name}>{person.name}</span>
          {#if removing === person.id}
            <p class="muted">They lose access, and the links they know are renewed. Others stay.</p>
            <Button size="sm" variant="danger" onclick={() => remove(person)}>Remove</Button>
            <Button size="sm" onclick={() => (removing = null)}>Cancel</Button>
          {:else}
            <span class="role">{ROLE_NAMES[person.role]}</span>
            <Button
              size="sm"
              pressed={followed}
              onclick={() => following.follow(followed ? null : person)}
            >
              Follow
            </Button>
            {#if room.role === 'host' && person.role !== 'host'}
              <Button
                size="sm"
                variant="ghost"
                icon={UserX}
                label="Remove {person.name}"
                onclick={() => (removing = person.id)}
              />
            {/if}
          {/if}
        </li>
      {/each}
    </ul>
  {:else}
    <p class="muted">Nobody else is here.</p>
  {/if}

  {#if room.role === 'host'}
    <div class="host">
      <Button icon={Presentation} onclick={() => following.present(true)}>
        Bring everyone along
      </Button>
      <Switch
        label="Lock editing"
        title="Only hosts can edit and run"
        checked={room.locked}
        onchange={setLocked}
      />
    </div>
    {#if underWay}<p class="muted" role="status">{underWay}</p>{/if}
    {#if failure}<Callout tone="danger">{failure}</Callout>{/if}
  {/if}
</div>

<style>
  .people,
  ul {
    display: flex;
    flex-direction: column;
    gap: var(--space-3);
  }

  .people {
    width: 20rem;
    max-width: 100%;
  }

  ul {
    gap: var(--space-2);
    max-height: 50dvh;
    margin: 0;
    padding: 0;
    overflow: auto;
  }

  .row,
  .host {
    display: flex;
    flex-wrap: wrap;
    align-items: center;
    gap: var(--space-1) var(--space-2);
  }

  .me {
    padding: 0;
    border: 0;
    border-radius: 50%;
    background: none;
  }

  input,
  .name {
    flex: 1;
    width: 0;
    overflow: hidden;
    text-overflow: ellipsis;
    white-space: nowrap;
  }

  .role,
  .row p {
    color: var(--text-muted);
    font-size: var(--text-xs);
  }

  .row p {
    width: 100%;
  }

  .host {
    justify-content: space-between;
    padding-top: var(--space-3);
    border-top: 1px solid var(--border);
  }
</style>
