import type { EditorView } from '@codemirror/view';
import type {
  Choices,
  Clock,
  Fiddle,
  Mode,
  Panel,
  Span,
  Watermarks,
} from '@streamfiddle/core/fiddles';
import type { Trail } from '@streamfiddle/core/rooms';
import type { ResultState, RunError } from '@streamfiddle/core/runs';
import type { Table } from '@streamfiddle/core/tables';
import { FiddleDocument, FiddleMirror, REPLACING, sameFiddle } from '@streamfiddle/document';
import type { Amendment, EditHistory, Keeper } from '@streamfiddle/document';
import { tick } from 'svelte';
import type { Awareness } from 'y-protocols/awareness';
import type * as Y from 'yjs';
import type { Validation } from '$lib/language/validation';
import type { FollowedRun } from '$lib/runs/followed-run.svelte';
import { Replacing, type ReplaceOptions } from './replacing';
import { runRequest, type StartOptions } from './run-request';
import { ShownRun, type StartRun } from './shown-run.svelte';
import { TopicSettings } from './topic-settings';

export interface WorkspaceOptions {
  doc: Y.Doc;
  /** Replaces POST /api/runs. */
  startRun?: StartRun;
  /** Keeps what is replaced, in a room. */
  keeper?: Keeper;
}

/** What a person is looking at, as plain JSON that others can follow. */
export interface WorkspaceView {
  /** Only a room has live rules to show. */
  stage: 'fiddle' | 'live';
  inputTab: string;
  resultTab: string;
  /** Null is the traced result, or else the last. */
  result: number | null;
  /** How many of the trace's steps are applied; null is all there are. */
  step: number | null;
  /** The operator that the plan shows in full, and which of its panes. Null leaves it to the plan. */
  operator: number | null;
  pane: string | null;
  trail: Trail | null;
}

export interface Note {
  title: string;
  text: string;
  /** The query that it speaks of. */
  query: string;
}

/**
 * A fiddle being edited, the run shown beside it, and where its reader is looking. Views are given
 * this one object; runs, replacements and the input's settings are each another class's job.
 */
export class Workspace {
  readonly doc: Y.Doc;
  readonly document: FiddleDocument;
  /** Undo and Redo, for the editors and the grid. */
  readonly history: EditHistory;
  fiddle: Fiddle;
  awareness = $state.raw<Awareness | null>(null);
  readOnly = $state(false);
  lockedPanels = $state.raw<Panel[]>([]);
  canRun = $state(true);
  note = $state.raw<Note | null>(null);
  editors = $state.raw<Partial<Record<Panel, EditorView>>>({});
  view = $state<WorkspaceView>({
    stage: 'fiddle',
    inputTab: 'schema',
    resultTab: 'table',
    result: null,
    step: null,
    operator: null,
    pane: null,
    trail: null,
  });
  /** The side of the editors that shows where there is room for only one. */
  side = $state<'input' | 'query'>('query');
  /** The results take the editors' room too. */
  expanded = $state(false);
  /** The index of the step being pointed at, in whichever view. */
  pointedStep = $state<number | null>(null);
  /** Who started the run, in a room. */
  ranBy = $state<string | null>(null);
  /** An earlier result, kept to compare later ones with. */
  pinned = $state.raw<ResultState | null>(null);

  #validated = $state.raw<{ validation: Validation; fiddle: Fiddle } | null>(null);
  readonly #mirror: FiddleMirror;
  readonly #shown: ShownRun;
  readonly #topicSettings: TopicSettings;
  readonly #replacing: Replacing;

  constructor({ doc, startRun, keeper }: WorkspaceOptions) {
    this.doc = doc;
    this.document = new FiddleDocument(doc);
    this.#mirror = new FiddleMirror(this.document);
    this.fiddle = $state.raw(this.#mirror.fiddle);
    this.#topicSettings = new TopicSettings(this.document);
    this.#mirror.onChange((before, { local, origin }) => {
      this.fiddle = this.#mirror.fiddle;
      if (local && origin !== REPLACING) this.#topicSettings.followTopics(before, this.fiddle);
    });
    this.#shown = new ShownRun(startRun, () => {
      Object.assign(this.view, { result: null, step: null, operator: null, trail: null });
      this.pointedStep = null;
    });
    this.#replacing = new Replacing(this.#mirror, {
      keeper,
      mayEdit: () => !this.readOnly,
      onOtherFiddle: () => this.#startAfresh(),
    });
    this.history = this.#replacing.history;
  }

  /** Flink's last word on the text, without running it. Set it only for the current text. */
  get validation(): Validation | null {
    return this.#validated?.validation ?? null;
  }

  set validation(validation: Validation | null) {
    this.#validated = validation && { validation, fiddle: this.fiddle };
  }

  get run(): FollowedRun | null {
    return this.#shown.run;
  }

  /** Null in a room, until the run's version has been fetched. */
  get ranFiddle(): Fiddle | null {
    return this.#shown.fiddle;
  }

  set ranFiddle(fiddle: Fiddle | null) {
    this.#shown.fiddle = fiddle;
  }

  get starting(): boolean {
    return this.#shown.starting;
  }

  get running(): boolean {
    return this.#shown.running;
  }

  get tables(): Table[] {
    return this.validation?.tables ?? this.run?.state.tables ?? [];
  }

  /** The fiddle has changed since the run that is shown. */
  get stale(): boolean {
    return this.ranFiddle !== null && !sameFiddle(this.ranFiddle, this.fiddle);
  }

  /** The selection or the part that ran, while it holds for the text. */
  get ranScope(): StartOptions {
    const ran = this.stale ? undefined : this.run?.state;
    return { selection: ran?.selection ?? undefined, part: ran?.part ?? undefined };
  }

  /** The error whose place and fix hold for the text as it is now. */
  get problem(): RunError | null {
    const failure = this.stale || !this.ranFiddle ? null : this.run?.state.error;
    if (failure) return failure;
    const validated = this.#validated;
    const current = validated && sameFiddle(validated.fiddle, this.fiddle);
    return current ? validated.validation.error : null;
  }

  get resultIndex(): number {
    const state = this.run?.state;
    const last = (state?.results.length ?? 0) - 1;
    return Math.max(0, Math.min(this.view.result ?? state?.trace?.result ?? last, last));
  }

  get result(): ResultState | null {
    return this.run?.state.results[this.resultIndex] ?? null;
  }

  /** The length of the chosen result's changelog, as of the step in view. */
  get changelogLength(): number {
    const whole = this.result?.changelog.length ?? 0;
    const trace = this.run?.state.trace;
    const { step } = this.view;
    if (step === null || trace?.result !== this.resultIndex) return whole;
    return step === 0 ? 0 : (trace.steps[step - 1]?.rowsAfter ?? whole);
  }

  canEdit(panel: Panel): boolean {
    return !this.readOnly && !this.lockedPanels.includes(panel);
  }

  setMode(mode: Mode): void {
    this.document.mode = mode;
  }

  setKeepOpen(keepOpen: boolean): void {
    this.#topicSettings.setKeepOpen(keepOpen);
  }

  setWatermarks(watermarks: Watermarks): void {
    this.#topicSettings.setWatermarks(watermarks);
  }

  setClock(clock: Clock): void {
    this.#topicSettings.setClock(clock);
  }

  choose(choices: Omit<Choices, 'watermarks' | 'clock'>): void {
    this.document.choose(choices);
  }

  /** Gives a page its first fiddle. Nothing is kept, so anything later goes through `replace`. */
  load(fiddle: Fiddle): void {
    this.document.replace(fiddle, REPLACING);
    this.history.clear();
    this.note = null;
    this.#startAfresh();
  }

  /** Puts another fiddle in this one's place, which is kept. Says whether it did, and never rejects. */
  replace(fiddle: Fiddle, options: ReplaceOptions): Promise<boolean> {
    return this.#replacing.replace(() => ({ whole: fiddle }), options);
  }

  /** The same for some of its parts. A function is given the fiddle at the moment of the change. */
  amend(
    amendment: Amendment | ((fiddle: Fiddle) => Amendment),
    options: ReplaceOptions,
  ): Promise<boolean> {
    const make = typeof amendment === 'function' ? amendment : () => amendment;
    return this.#replacing.replace((fiddle) => ({ parts: make(fiddle) }), options);
  }

  /** Brings the query, or one of the input's tabs, into view. */
  turnTo(tab: string): void {
    this.expanded = false;
    this.side = tab === 'query' ? 'query' : 'input';
    if (tab !== 'query') this.view.inputTab = tab;
  }

  /** Brings a place in the text into view and selects it. */
  async reveal({ panel, from, to }: Span): Promise<void> {
    this.turnTo(panel);
    await tick();
    const editor = this.editors[panel];
    const end = editor?.state.doc.length ?? 0;
    const selection = { anchor: Math.min(from, end), head: Math.min(to, end) };
    editor?.dispatch({ selection, scrollIntoView: true });
    editor?.focus();
  }

  /** Never rejects: a refusal is shown to the user. */
  async start(options: StartOptions = {}): Promise<void> {
    if (this.canRun) await this.#shown.start(runRequest(this.fiddle, options), this.fiddle);
  }

  /** Runs again what ran, and steps through the result in view. */
  trace(): Promise<void> {
    return this.start({ ...this.ranScope, trace: this.resultIndex });
  }

  stop(): Promise<void> {
    return this.#shown.stop();
  }

  /** Shows a run of `fiddle`, and stops following the one before. */
  show(run: FollowedRun | null, fiddle: Fiddle = this.fiddle): void {
    this.#shown.show(run, fiddle);
  }

  close(): void {
    this.#mirror.close();
    this.#replacing.close();
    this.#shown.close();
  }

  #startAfresh(): void {
    this.#topicSettings.forgetChoices();
    this.expanded = false;
    this.#shown.dismiss();
  }
}
