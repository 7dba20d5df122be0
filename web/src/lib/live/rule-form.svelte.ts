import type { NewRule, Rule } from '@streamfiddle/core/rules';
import { normalizeSql } from '@streamfiddle/document';
import { writeIdentifier } from '@streamfiddle/sql';
import { onDestroy, untrack } from 'svelte';
import type * as Y from 'yjs';
import { messageOf } from '$lib/api/client';
import type { Room } from '$lib/room/room.svelte';
import { readStored, removeStored, writeStored } from '$lib/ui/storage';
import type { Workspace } from '$lib/workspace/workspace.svelte';
import type { LiveRules } from './live-rules.svelte';
import { ruleWorkspace } from './rule-workspace';

export type RuleFields = Pick<NewRule, 'name' | 'sql' | 'from'>;

export interface RuleFormOptions {
  live: LiveRules;
  room: Room;
  table: string;
  /** Null for a new rule. */
  opened: Rule | null;
}

/**
 * A rule being written. Closing it loses nothing: the SQL of a rule that exists is a draft that the
 * room shares, and all else is kept in this browser. Make it while a component starts.
 */
export class RuleForm {
  readonly workspace: Workspace;
  /** Why the draft could not be begun. It is tried again when the connection returns. */
  trouble = $state<string | null>(null);

  readonly #live: LiveRules;
  readonly #opened: Rule | null;
  readonly #storageKey: string;
  readonly #blank: RuleFields;
  /** Only what this person has changed, so that another's change to the rest is not undone. */
  #typed = $state<Partial<Omit<RuleFields, 'sql'>>>({});
  /** What `fill` has taken away, and the SQL that it put there. */
  #filled = $state.raw<{ before: RuleFields | null; sql: string } | null>(null);
  #saved = false;

  constructor({ live, room, table, opened }: RuleFormOptions) {
    this.#live = live;
    this.#opened = opened;
    this.#storageKey = `rule:${room.id}:${opened?.id ?? 'new'}`;
    const everything = `SELECT *\nFROM ${table.split('.').map(writeIdentifier).join('.')};\n`;
    this.#blank = opened ?? { name: '', from: 'now', sql: everything };
    const { sql, ...typed } = readStored<Partial<RuleFields>>(this.#storageKey) ?? {};
    this.#typed = typed;
    this.workspace = ruleWorkspace(room.workspace.fiddle, sql ?? this.#blank.sql);
    onDestroy(() => this.workspace.close());

    const draft = $derived(this.draft);
    const needsDraft = $derived(!this.ready && !live.offline && live.canEdit);
    $effect(() => {
      this.workspace.readOnly = !live.canEdit;
      this.workspace.awareness = draft ? room.workspace.awareness : null;
    });
    $effect(() => draft && untrack(() => this.#mirror(draft)));
    $effect(() => this.#keep());
    $effect(() => {
      if (!needsDraft || !opened) return;
      live.beginDraft(opened.id).catch((error: unknown) => (this.trouble = messageOf(error)));
    });
  }

  /** As it is now. Undefined for a new rule, and for one that has been deleted meanwhile. */
  get rule(): Rule | undefined {
    return this.#live.rules.find(({ id }) => id === this.#opened?.id);
  }

  get draft(): Y.Text | undefined {
    return this.#opened ? this.#live.drafts.text(this.#opened.id) : undefined;
  }

  get ready(): boolean {
    return this.rule === undefined || this.draft !== undefined;
  }

  get name(): string {
    return this.#typed.name ?? this.#base.name;
  }

  set name(name: string) {
    this.#typed.name = name === this.#base.name ? undefined : name;
  }

  get from(): Rule['from'] {
    return this.#typed.from ?? this.#base.from;
  }

  set from(from: Rule['from']) {
    this.#typed.from = from === this.#base.from ? undefined : from;
  }

  get sql(): string {
    return this.workspace.fiddle.query;
  }

  get edited(): boolean {
    return this.#sqlEdited || this.name !== this.#base.name || this.from !== this.#base.from;
  }

  get startsOver(): boolean {
    const { rule } = this;
    if (!rule) return false;
    return (
      this.#sqlEdited || this.from !== rule.from || !['queued', 'running'].includes(rule.status)
    );
  }

  /** What someone had typed, if `fill` has just replaced it. */
  get replaced(): RuleFields | null {
    return this.#filled?.sql === this.sql ? this.#filled.before : null;
  }

  fill({ name = this.name, from = this.from, sql = this.sql }: Partial<RuleFields>): void {
    const typed = this.#sqlEdited && this.#filled?.sql !== this.sql;
    const before = typed ? { name: this.name, from: this.from, sql: this.sql } : this.replaced;
    this.#put({ name, from, sql });
    this.#filled = { before, sql: normalizeSql(sql) };
  }

  discard(): void {
    this.fill(this.#base);
  }

  undo(): void {
    if (this.replaced) this.#put(this.replaced);
    this.#filled = null;
  }

  /** False if it would start the stream over, and the person has declined. */
  async save(): Promise<boolean> {
    const { rule, sql, from } = this;
    const live = this.#live;
    const name = this.name.trim() || `Rule ${live.rules.length + 1}`;
    const change = {
      ...(this.#typed.name !== undefined && { name }),
      ...(this.startsOver && { sql, from, fromDraft: true }),
    };
    this.#saved = await (rule ? live.changeRule(rule, change) : live.addRule({ name, sql, from }));
    if (this.#saved) removeStored(this.#storageKey);
    return this.#saved;
  }

  get #base(): RuleFields {
    return this.rule ?? this.#blank;
  }

  get #sqlEdited(): boolean {
    return this.sql !== normalizeSql(this.#base.sql);
  }

  #put({ name, from, sql }: RuleFields): void {
    this.name = name;
    this.from = from;
    if (this.#opened && this.draft) this.#live.drafts.write(this.#opened.id, sql);
    else this.workspace.document.setText('query', sql);
  }

  /** The editor is on the draft, while Flink's check and completion read the workspace. */
  #mirror(draft: Y.Text): () => void {
    const copy = (): void => {
      // A draft is emptied as its rule is deleted, and the workspace then has the last of it.
      if (this.draft) this.workspace.document.setText('query', draft.toJSON());
    };
    copy();
    draft.observe(copy);
    return () => draft.unobserve(copy);
  }

  #keep(): void {
    const own = { ...this.#typed, sql: !this.#opened && this.#sqlEdited ? this.sql : undefined };
    if (this.#saved || Object.values(own).every((value) => value === undefined))
      removeStored(this.#storageKey);
    else writeStored(this.#storageKey, own);
  }
}
