import type { EditorView } from '@codemirror/view';
import type { Panel } from '@streamfiddle/core/fiddles';
import type { Viewpoint } from '@streamfiddle/core/rooms';
import { tick, untrack } from 'svelte';
import { on } from 'svelte/events';
import type { Workspace } from '$lib/workspace/workspace.svelte';
import type { People, Person } from './people.svelte';

const PANELS = ['schema', 'query'] as const;
const VIEW_FIELDS = [
  'stage',
  'inputTab',
  'resultTab',
  'result',
  'step',
  'operator',
  'pane',
  'trail',
] as const;

function firstLine(editor: EditorView): number {
  const { from } = editor.lineBlockAtHeight(editor.scrollDOM.scrollTop);
  return editor.state.doc.lineAt(from).number;
}

/** By line, not by pixel: a phone and a projector have different text sizes. */
function scrollToLine(editor: EditorView, line: number): void {
  editor.requestMeasure({
    read: ({ state: { doc } }) => editor.lineBlockAt(doc.line(Math.min(line, doc.lines)).from).top,
    write: (top) => (editor.scrollDOM.scrollTop = line === 1 ? 0 : top + 1),
  });
}

/**
 * Shows this person what another is looking at, and tells followers what this person is. Only the
 * leader's moves are copied, so a follower can look around in between.
 */
export class Following {
  /** Changes each time this person, a host, brings everyone along. */
  presenting = $state<number | null>(null);
  #leaderId = $state<string | null>(null);
  #lines = $state({ schema: 1, query: 1 });
  #shared = '';
  #copied: (Viewpoint & { runId: string | undefined }) | undefined;
  /** The presenter's call that this person has already answered, or walked away from. */
  #summons: { by: string; at: number } | null = null;
  readonly #people: People;
  readonly #workspace: Workspace;

  /** Make it inside an effect root, which ends it. */
  constructor(people: People, workspace: Workspace) {
    this.#people = people;
    this.#workspace = workspace;
    for (const panel of PANELS) $effect(() => this.#watchEditor(panel));
    $effect(() => {
      const watched = this.presenting !== null || this.followers.length > 0;
      // Two who follow each other would bounce a view back and forth.
      if (watched && this.leader?.following !== people.id) this.#shareViewpoint();
    });
    $effect(() => this.#answerSummons());
    const runId = $derived(workspace.run?.id);
    $effect(() => {
      const viewpoint = this.leader?.viewpoint;
      const shown = runId;
      const ready = PANELS.every((panel) => workspace.editors[panel]);
      if (viewpoint && ready) untrack(() => void this.#copy(viewpoint, shown));
    });
    $effect(() =>
      workspace.document.observe((_parts, { local }) => {
        if (local && this.#leaderId !== null) this.follow(null);
      }),
    );
  }

  get leader(): Person | undefined {
    return this.#people.others.find(({ id }) => id === this.#leaderId);
  }

  get followers(): Person[] {
    return this.#people.others.filter(({ following }) => following === this.#people.id);
  }

  /** The host who has brought everyone along, if it is someone else. */
  get presenter(): Person | undefined {
    return this.#people.others.find(({ role, presenting }) => role === 'host' && presenting);
  }

  follow(person: Person | null | undefined): void {
    this.#copied = undefined;
    this.#leaderId = person?.id ?? null;
    this.#people.share('following', this.#leaderId);
  }

  present(presenting: boolean): void {
    this.follow(null);
    this.presenting = presenting ? Date.now() : null;
    this.#people.share('presenting', this.presenting);
  }

  #answerSummons(): void {
    const { presenter } = this;
    const summons = this.#summons;
    if (presenter?.presenting) {
      if (presenter.presenting === summons?.at) return;
      this.#summons = { by: presenter.id, at: presenter.presenting };
      this.follow(presenter);
    } else if (summons && this.#people.others.some(({ id }) => id === summons.by)) {
      // Still here, so the presentation is over, rather than the connection lost.
      this.#summons = null;
      if (this.#leaderId === summons.by) this.follow(null);
    }
  }

  #watchEditor(panel: Panel): (() => void) | undefined {
    const editor = this.#workspace.editors[panel];
    if (!editor) return undefined;
    const stops = [
      on(editor.scrollDOM, 'scroll', () => (this.#lines[panel] = firstLine(editor))),
      // On a wide screen both sides show; this is the one that a follower's phone should.
      on(
        editor.dom,
        'focusin',
        () => (this.#workspace.side = panel === 'query' ? 'query' : 'input'),
      ),
    ];
    return () => {
      for (const stop of stops) stop();
    };
  }

  #shareViewpoint(): void {
    const { view, side, expanded } = this.#workspace;
    const viewpoint = { ...$state.snapshot(view), side, expanded, lines: { ...this.#lines } };
    if (JSON.stringify(viewpoint) === this.#shared) return;
    this.#shared = JSON.stringify(viewpoint);
    this.#people.share('viewpoint', viewpoint);
  }

  async #copy(viewpoint: Viewpoint, runId: string | undefined): Promise<void> {
    // Showing a run resets the view, and the leader may have moved before the run arrived here.
    const before = this.#copied?.runId === runId ? this.#copied : undefined;
    const workspace = this.#workspace;
    this.#copied = { ...viewpoint, runId };
    for (const field of VIEW_FIELDS) {
      if (JSON.stringify(viewpoint[field]) !== JSON.stringify(before?.[field]))
        Object.assign(workspace.view, { [field]: viewpoint[field] });
    }
    if (viewpoint.expanded !== before?.expanded) workspace.expanded = viewpoint.expanded;
    const turned = viewpoint.side !== before?.side || viewpoint.inputTab !== before.inputTab;
    if (turned) workspace.side = viewpoint.side;
    // An editor cannot scroll until it shows.
    await tick();
    for (const panel of PANELS) {
      const editor = workspace.editors[panel];
      const line = viewpoint.lines[panel];
      if (editor && (turned || line !== before.lines[panel])) scrollToLine(editor, line);
    }
  }
}
