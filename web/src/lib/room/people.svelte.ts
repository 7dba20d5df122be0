import {
  MAX_NAME_CHARACTERS,
  outranksOrEquals,
  personOf,
  ROLES,
  type Presence,
  type Role,
  type Viewpoint,
} from '@streamfiddle/core/rooms';
import { untrack } from 'svelte';
import type { Awareness } from 'y-protocols/awareness';
import { readStored, writeStored } from '$lib/ui/storage';
import { COLORS, freeColor, randomName } from './looks';

export interface Person {
  /** The same in all of a person's tabs, and after a reload. */
  id: string;
  /** Of a browser with tabs in several roles, the strongest. */
  member: string;
  role: Role;
  name: string;
  color: string;
  viewpoint: Viewpoint | undefined;
  following: string | null;
  presenting: number | null;
}

interface Profile {
  name: string;
  color: string;
}

/** Those who use a link's own token are one member to the server, but not one person. */
function personId(member: string, client: number): string {
  return member.endsWith('-link') ? `link-${client}` : personOf(member);
}

function hostsFirst(a: Person, b: Person): number {
  return ROLES.indexOf(b.role) - ROLES.indexOf(a.role) || a.name.localeCompare(b.name);
}

/** This person and the others in a room, as Yjs awareness tells it. */
export class People {
  readonly id: string;
  name: string;
  color: string;
  /** The name was chosen for this person just now. */
  madeUpName: boolean;
  others = $state.raw<Person[]>([]);
  readonly #awareness: Awareness;
  /** By client: of a person's tabs, the one that changed last speaks for them. */
  readonly #lastActive: Record<number, number> = {};

  constructor(awareness: Awareness, token: string, name?: string) {
    const [member = '', signature] = token.split('.');
    const profile = readStored<Partial<Profile>>('profile');
    this.#awareness = awareness;
    this.id = signature ? personOf(member) : `link-${awareness.clientID}`;
    this.name = $state(name ?? profile?.name ?? randomName());
    this.madeUpName = (name ?? profile?.name) === undefined;
    this.color = $state(freeColor([], profile?.color));
    if (name === undefined) this.#remember();
    this.#announce();
    awareness.on('change', ({ added, updated }: { added: number[]; updated: number[] }) => {
      for (const client of [...added, ...updated]) this.#lastActive[client] = performance.now();
      this.#read();
    });
  }

  rename(name: string): void {
    const trimmed = Array.from(name.trim()).slice(0, MAX_NAME_CHARACTERS).join('');
    if (trimmed === '') return;
    this.name = trimmed;
    this.madeUpName = false;
    this.#remember();
    // Editors keep a caret's label for as long as the caret is there.
    this.share('cursor', null);
    this.#announce();
  }

  recolor(color: string): void {
    this.color = color;
    this.#remember();
    this.#announce();
  }

  /** Call it on arrival, once the others are known. */
  avoidTakenColor(): void {
    this.color = freeColor(
      this.others.map(({ color }) => color),
      this.color,
    );
    this.#announce();
  }

  share<Field extends 'cursor' | 'viewpoint' | 'following' | 'presenting'>(
    field: Field,
    value: Presence[Field],
  ): void {
    // Awareness calls its listeners at once, and what they read is no business of the caller's.
    untrack(() => this.#awareness.setLocalStateField(field, value));
  }

  #announce(): void {
    const { name, color } = this;
    this.#awareness.setLocalStateField('user', { name, color, colorLight: `${color}40` });
  }

  #remember(): void {
    writeStored('profile', { name: this.name, color: this.color } satisfies Profile);
  }

  #read(): void {
    const activity = (client: number): number => this.#lastActive[client] ?? 0;
    const people: Record<string, Person> = {};
    const states = [...this.#awareness.getStates()] as [number, Presence][];
    for (const [client, state] of states.sort(([a], [b]) => activity(a) - activity(b))) {
      if (client === this.#awareness.clientID || !state.member) continue;
      const id = personId(state.member.id, client);
      if (id === this.id || people[id]?.presenting) continue;
      const other = people[id];
      const strongest = other && outranksOrEquals(other.role, state.member.role) ? other : null;
      people[id] = {
        id,
        member: strongest?.member ?? state.member.id,
        role: strongest?.role ?? state.member.role,
        name: state.user?.name || 'Anonymous',
        color: state.user?.color ?? COLORS[9],
        viewpoint: state.viewpoint,
        following: state.following ?? null,
        presenting: state.presenting ?? null,
      };
    }
    const others = Object.values(people).sort(hostsFirst);
    // Most changes are cursors moving, which no list needs to hear of.
    if (JSON.stringify(others) !== JSON.stringify(this.others)) this.others = others;
  }
}
