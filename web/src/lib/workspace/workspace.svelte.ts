import type { EditorView } from '@codemirror/view';
import type { Check } from '@streamfiddle/core/checks';
import type { Fiddle, Mode, Panel, Span } from '@streamfiddle/core/fiddles';
import type { Fix, ResultState, RunError, RunRequestInput } from '@streamfiddle/core/runs';
import type { Table } from '@streamfiddle/core/tables';
import { FiddleDocument, type FiddlePart } from '@streamfiddle/document';
import { tick } from 'svelte';
import type { Awareness } from 'y-protocols/awareness';
import type * as Y from 'yjs';
import { messageOf } from '$lib/api/client';
import { FollowedRun, requestRun, type RunHandle } from '$lib/runs/followed-run.svelte';
import { toast } from '$lib/ui/toasts.svelte';
import { runRequest, type StartOptions } from './run-request';
import { topicTables } from './topics';

export interface WorkspaceOptions {
  doc: Y.Doc;
  /** Replaces POST /api/runs. Null means that the run will be shown by other means. */
  startRun?: (request: RunRequestInput) => Promise<RunHandle | null>;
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
}

export interface Note {
  title: string;
  text: string;
  /** The query that it speaks of. */
  query: string;
}

/** The origin of edits that put a whole other fiddle in place. */
export const LOADING = Symbol('loading');

function sameFiddle(a: Fiddle, b: Fiddle): boolean {
  const tables = Object.keys(a.data);
  return (
    (['schema', 'query', 'mode', 'keepOpen'] as const).every((field) => a[field] === b[field]) &&
    tables.length === Object.keys(b.data).length &&
    tables.every((table) => a.data[table] === b.data[table])
  );
}

/** A fiddle being edited, the run shown beside it, and where its reader is looking. */
export class Workspace {
  readonly doc: Y.Doc;
  readonly document: FiddleDocument;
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
  });
  /** The side of the editors that shows where there is room for only one. */
  side = $state<'input' | 'query'>('query');
  /** The results take the editors' room too. */
  expanded = $state(false);
  /** The index of the step being pointed at, in whichever view. */
  pointedStep = $state<number | null>(null);

  run = $state.raw<FollowedRun | null>(null);
  ranFiddle = $state.raw<Fiddle | null>(null);
  /** Who started the run, in a room. */
  ranBy = $state<string | null>(null);
  /** An earlier result, kept to compare later ones with. */
  pinned = $state.raw<ResultState | null>(null);
  /** A run has been asked for, and the server has not yet named it. */
  starting = $state(false);

  #checked = $state.raw<{ check: Check; fiddle: Fiddle } | null>(null);
  #keepOpenSetBy: 'nobody' | 'person' | 'topics' = 'nobody';
  #stopOnceStarted = false;
  #closed = false;
  readonly #startRun: WorkspaceOptions['startRun'];
  readonly #stopObserving: () => void;

  constructor({ doc, startRun }: WorkspaceOptions) {
    this.doc = doc;
    this.document = new FiddleDocument(doc);
    this.fiddle = $state.raw(this.document.read());
    this.#startRun = startRun;
    this.#stopObserving = this.document.observe((parts, transaction) => {
      const before = this.fiddle;
      this.fiddle = this.#reread(parts);
      if (transaction.local && transaction.origin !== LOADING) this.#keepTopicsOpen(before);
    });
  }

  /** Flink's last word on the text, without running it. Set it only for the current text. */
  get check(): Check | null {
    return this.#checked?.check ?? null;
  }

  set check(check: Check | null) {
    this.#checked = check && { check, fiddle: this.fiddle };
  }

  get tables(): Table[] {
    return this.check?.tables ?? this.run?.state.tables ?? [];
  }

  get running(): boolean {
    return this.starting || (this.run !== null && !this.run.state.ended && !this.run.lost);
  }

  /** The fiddle has changed since the run that is shown. */
  get stale(): boolean {
    return this.ranFiddle !== null && !sameFiddle(this.ranFiddle, this.fiddle);
  }

  /** The error whose place and fix hold for the text as it is now. */
  get problem(): RunError | null {
    const failure = this.stale ? null : this.run?.state.error;
    if (failure) return failure;
    const checked = this.#checked;
    return checked && sameFiddle(checked.fiddle, this.fiddle) ? checked.check.error : null;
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
    this.#keepOpenSetBy = 'person';
    this.document.keepOpen = keepOpen;
  }

  /** Puts another fiddle in this one's place. */
  load(fiddle: Fiddle): void {
    this.document.replace(fiddle, LOADING);
    this.#keepOpenSetBy = 'nobody';
    this.note = null;
    this.expanded = false;
    if (this.#startRun) return;
    this.#stopOwnRun();
    this.show(null);
  }

  /** Goes through the editors, so that Undo takes it back. */
  applyFix({ edits, mode }: Fix): void {
    for (const panel of ['schema', 'query'] as const) {
      const changes = edits.filter((edit) => edit.panel === panel);
      if (changes.length > 0) this.editors[panel]?.dispatch({ changes, scrollIntoView: true });
    }
    if (mode) this.setMode(mode);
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
    if (!this.canRun || this.starting) return;
    const { fiddle } = this;
    this.starting = true;
    this.#stopOnceStarted = false;
    try {
      if (!this.#startRun) this.#stopOwnRun();
      const handle = await (this.#startRun ?? requestRun)(runRequest(fiddle, options));
      if (handle) this.#follow(handle, fiddle);
    } catch (error) {
      toast(`Not run. ${messageOf(error)}`, { tone: 'danger' });
    } finally {
      this.starting = false;
    }
  }

  async stop(): Promise<void> {
    if (this.starting) {
      this.#stopOnceStarted = true;
      return;
    }
    await this.run?.stop().catch((error: unknown) => {
      toast(`Not stopped. ${messageOf(error)}`, { tone: 'danger' });
    });
  }

  /** Shows a run of `fiddle`, and stops following the one before. */
  show(run: FollowedRun | null, fiddle: Fiddle = this.fiddle): void {
    if (run === this.run) return;
    if (run && run.id === this.run?.id && run.live && this.run.live) {
      this.run.token ??= run.token;
      run.close();
      return;
    }
    if (run?.id !== this.run?.id) {
      Object.assign(this.view, { result: null, step: null });
      this.pointedStep = null;
    }
    this.run?.close();
    this.run = run;
    this.ranFiddle = run && fiddle;
  }

  close(): void {
    this.#closed = true;
    this.#stopObserving();
    if (!this.#startRun) this.#stopOwnRun();
    this.run?.close();
  }

  #follow({ id, token }: RunHandle, fiddle: Fiddle): void {
    this.show(FollowedRun.watch(id, token), fiddle);
    this.starting = false;
    if (this.#stopOnceStarted) void this.stop();
    if (this.#closed) this.close();
  }

  /** If this fails, the server ends the run once nobody has watched it for a while. */
  #stopOwnRun(): void {
    if (this.run?.token && !this.run.state.ended) this.run.stop().catch(() => undefined);
  }

  /** Table data can be megabytes, so it is read only when it has changed. */
  #reread(parts: FiddlePart[]): Fiddle {
    const { document } = this;

    return {
      schema: document.text('schema').toJSON(),
      query: document.text('query').toJSON(),
      mode: document.mode,
      data: parts.includes('data') ? document.readData() : this.fiddle.data,
      keepOpen: document.keepOpen,
    };
  }

  /** A topic does not end, so SQL pasted for one reproduces its silence only with open input. */
  #keepTopicsOpen(before: Fiddle): void {
    if (this.#keepOpenSetBy === 'person') return;
    const topics = topicTables(this.fiddle).join();
    if (topics === topicTables(before).join()) return;
    if (topics !== '' && !this.fiddle.keepOpen) {
      this.#keepOpenSetBy = 'topics';
      this.document.keepOpen = true;
      toast('A Kafka topic never ends, so the input is now kept open.');
    } else if (topics === '' && this.#keepOpenSetBy === 'topics') {
      this.#keepOpenSetBy = 'nobody';
      this.document.keepOpen = false;
    }
  }
}
