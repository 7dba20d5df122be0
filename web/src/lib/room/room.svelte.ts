import { plainFiddle, type Fiddle } from '@streamfiddle/core/fiddles';
import {
  fiddleFingerprint,
  mayEdit,
  ROLES,
  type KeptSecret,
  type Role,
  type RoomLinks,
  type RoomState,
  type Version,
  type VersionFiddle,
} from '@streamfiddle/core/rooms';
import type { RunRequestInput } from '@streamfiddle/core/runs';
import { Awareness } from 'y-protocols/awareness';
import * as Y from 'yjs';
import { api, type RequestOptions } from '$lib/api/client';
import { FollowedRun, type RunHandle } from '$lib/runs/followed-run.svelte';
import { Workspace } from '$lib/workspace/workspace.svelte';
import './cursors.css';
import { DocumentLink } from './document-link.svelte';
import { Following } from './following.svelte';
import { outbox } from './outbox.svelte';
import { People, type Person } from './people.svelte';
import { joinRoom, type RoomChannel } from './room-channel';
import { VersionKeeper } from './version-keeper.svelte';

/** A database that has gone away can leave a request unanswered for minutes. */
const CONTROL_WAIT_MS = 8000;

export interface RoomOptions {
  id: string;
  token: string;
  /** By default, the name that this browser last used. */
  name?: string;
}

/** A room as one person has it open: the shared workspace, who else is there, and what they may do. */
export class Room {
  readonly id: string;
  readonly token: string;
  readonly workspace: Workspace;
  readonly link: DocumentLink;
  readonly channel: RoomChannel;
  readonly people: People;
  following!: Following;
  /** Null until the server has told it. */
  state = $state.raw<RoomState | null>(null);

  #turnedOut = $state(false);
  #listeners: { topic: string; listener: () => void }[] = [];
  readonly #keeper: VersionKeeper;
  readonly #stopEffects: () => void;

  constructor({ id, token, name }: RoomOptions) {
    this.id = id;
    this.token = token;
    const awareness = new Awareness(new Y.Doc());
    this.people = new People(awareness, token, name);
    this.link = new DocumentLink({
      roomId: id,
      token,
      awareness,
      name: () => this.people.name,
      onFirstSync: () => this.people.avoidTakenColor(),
    });
    this.#keeper = new VersionKeeper(this.link);
    this.workspace = new Workspace({
      doc: awareness.doc,
      startRun: (run) => this.#startRun(run),
      keeper: this.#keeper,
    });
    this.workspace.awareness = awareness;
    this.workspace.readOnly = true;
    this.channel = joinRoom(id, token, {
      state: (state) => this.#receive(state),
      changed: (topic) => this.#tell(topic),
      closed: () => (this.#turnedOut = true),
    });
    this.#stopEffects = $effect.root(() => {
      this.following = new Following(this.people, this.workspace);
      $effect(() => {
        this.workspace.readOnly = !this.canEdit;
        this.workspace.canRun = this.canEdit;
      });
      $effect(() => {
        if (this.closed) this.workspace.run?.lose('You are no longer in the room that runs this.');
      });
    });
  }

  /** A member's token begins with their role, so they can go on editing with no server in reach. */
  get role(): Role {
    return this.state?.role ?? ROLES.find((role) => this.token.startsWith(`${role}-`)) ?? 'view';
  }

  get locked(): boolean {
    return this.state?.locked ?? false;
  }

  /** This person was removed, or their link renewed. */
  get closed(): boolean {
    return this.#turnedOut || this.link.refusal === 'access';
  }

  /** Postgres has every edit made here, and every edit to a room that was left before. */
  get saved(): boolean {
    return this.link.saved && this.#keeper.rescuing === 0 && outbox.waiting === 0;
  }

  get canEdit(): boolean {
    const { loaded, refusal } = this.link;
    return loaded && !refusal && !this.closed && mayEdit(this.role, this.locked);
  }

  /** Calls back when the server announces the topic, or may have unheard. Returns the way to stop. */
  on(topic: string, listener: () => void): () => void {
    const entry = { topic, listener };
    this.#listeners.push(entry);
    return () => (this.#listeners = this.#listeners.filter((other) => other !== entry));
  }

  setLocked(locked: boolean): Promise<void> {
    return api.put(this.#path('lock'), { locked }, this.#control());
  }

  remove({ member }: Person): Promise<void> {
    return api.delete(this.#path(`members/${member}`), this.#control());
  }

  renewLink(role: Role): Promise<RoomLinks> {
    return api.post(this.#path('links'), { roles: [role] }, { token: this.token, once: true });
  }

  versions(): Promise<Version[]> {
    return api.get(this.#path('versions'), this);
  }

  /** Fetched only if it differs from the editors', since table data can be megabytes. */
  async fiddleOf({ number, fingerprint }: Version): Promise<Fiddle> {
    const { fiddle } = this.workspace;
    if (fiddleFingerprint(fiddle) === fingerprint) return fiddle;
    return plainFiddle(await api.get<VersionFiddle>(this.#path(`versions/${number}`), this));
  }

  /** Says whether it did. A refusal is shown to the user, but failing to fetch the version rejects. */
  async restore(version: Version): Promise<boolean> {
    const did = `restored version ${version.number}`;
    const toast = `Restored version ${version.number}. What it replaced is in History.`;
    return this.workspace.replace(await this.fiddleOf(version), { did, toast });
  }

  keptSecrets(): Promise<KeptSecret[]> {
    return api.get(this.#path('secrets'), this);
  }

  maskSecrets(): Promise<void> {
    return api.delete(this.#path('secrets'), this);
  }

  /** Edits that the server has not confirmed go on being sent. */
  close(): void {
    this.#stopEffects();
    this.channel.leave();
    this.workspace.close();
    if (this.link.unsent) outbox.send(this.link);
    else this.link.close();
  }

  #control(): RequestOptions {
    return { token: this.token, waitMs: CONTROL_WAIT_MS };
  }

  #path(rest: string): string {
    return `/api/rooms/${this.id}/${rest}`;
  }

  #tell(changed: string): void {
    for (const { topic, listener } of this.#listeners) {
      if (changed === topic || changed === '*') listener();
    }
  }

  #receive(state: RoomState): void {
    const known = this.state?.latest?.runId;
    this.state = state;
    const { latest } = state;
    if (!latest?.runId || latest.runId === known) return;
    const { workspace } = this;
    workspace.ranBy = latest.by;
    if (workspace.run?.id !== latest.runId) {
      workspace.show(FollowedRun.watch(latest.runId, this.role === 'view' ? null : this.token));
      workspace.ranFiddle = null;
    }
    this.fiddleOf(latest).then(
      (fiddle) => {
        if (workspace.run?.id === latest.runId) workspace.ranFiddle = fiddle;
      },
      // All that is lost is the note that the text is newer than the result.
      () => undefined,
    );
    this.#tell('history');
  }

  async #startRun(request: RunRequestInput): Promise<RunHandle> {
    const after = this.workspace.run?.id ?? null;
    const body = { ...request, after, by: this.people.name };
    const started = await api.post<RunHandle>(this.#path('runs'), body, {
      token: this.token,
      once: true,
    });
    // The socket may have told of a later run while the answer was on its way.
    const shown = this.workspace.run?.id ?? null;
    return shown === null || shown === after ? started : { id: shown, token: this.token };
  }
}
