import type { Table } from '@streamfiddle/core/tables';
import type { Step, Waiting } from '@streamfiddle/core/trace';
import type { CaptureDescription } from '@streamfiddle/flink-pool';
import { operatorsLeadingTo, readJobGraph, readTiming } from '@streamfiddle/insight/plan';
import {
  explainSilence,
  mayStopRows,
  type JobFacts,
  type WatermarkGoal,
} from '@streamfiddle/insight/waiting';
import type { WatermarkSearch } from '../feeding/watermark-search';
import type { RunScope } from '../run-scope';

/** A job whose silence may need explaining. */
export interface Subject {
  index: number;
  /** The operators that give the result in focus; none if that is another job's. */
  ends: number[];
  writes: CaptureDescription[];
  steps: readonly Step[];
  trails: JobFacts['trails'];
  search: WatermarkSearch;
}

type Facts = Omit<JobFacts, 'tables' | 'trails' | 'eventTimeFor'>;
type TimeFinder = (subject: Subject, goal: WatermarkGoal) => number | null;

/** Logs why the result in focus is silent, following the cause into the INSERTs that feed it. */
export class SilenceReport {
  readonly #scope: RunScope;
  readonly #tables: () => Table[];
  readonly #facts = new Map<Subject, Facts>();
  #updates = 0;
  #lastWaiting = '[]';

  constructor(scope: RunScope, tables: () => Table[]) {
    this.#scope = scope;
    this.#tables = tables;
  }

  update(subject: Subject, facts: Facts): void {
    this.#facts.set(subject, facts);
    const focus = [...this.#facts.keys()].find(({ ends }) => ends.length > 0);
    if (!focus) return;
    this.#updates++;
    const goals: [Subject, WatermarkGoal][] = [];
    const waiting = this.#explain(focus, focus.ends, (...goal) => {
      goals.push(goal);
      return null;
    });
    if (goals.length === 0 || this.#facts.get(focus)?.ended) this.#log(waiting);
    else this.#scope.spawn(this.#explainAfterSearch(focus, goals));
  }

  async #explainAfterSearch(focus: Subject, goals: [Subject, WatermarkGoal][]): Promise<void> {
    const update = this.#updates;
    const keyOf = ({ index }: Subject, goal: WatermarkGoal): string =>
      JSON.stringify([index, goal]);
    const times = new Map<string, number | null>();
    for (const [subject, goal] of goals) {
      const steps = this.#facts.get(subject)?.steps ?? [];
      times.set(keyOf(subject, goal), await subject.search.eventTimeFor(goal, steps));
    }
    if (update !== this.#updates) return;
    this.#log(this.#explain(focus, focus.ends, (...goal) => times.get(keyOf(...goal)) ?? null));
  }

  #explain(subject: Subject, ends: number[], findTime: TimeFinder): Waiting[] {
    const facts = this.#facts.get(subject);
    if (!facts) return [];
    const operators = operatorsLeadingTo(facts.operators, ends);
    const eventTimeFor = (goal: WatermarkGoal): number | null => findTime(subject, goal);
    const own = explainSilence({
      ...facts,
      operators,
      trails: subject.trails,
      tables: this.#tables(),
      eventTimeFor,
    });
    const read = operators.flatMap(({ inputs, table }) => (inputs.length > 0 ? [] : (table ?? [])));
    const upstream = [...new Set(read)].flatMap((table) => {
      const empty = own.some((it) => it.table === table && it.reason === 'empty-input');
      return this.#explainWriters(table, subject, empty, findTime);
    });
    // A row that an INSERT releases is no result yet if this job may hold or stop it.
    const isNew = (id: number): boolean =>
      !facts.progress.operators.find((it) => it.id === id)?.rowsOut;
    const holds =
      upstream.length > 0 &&
      readJobGraph(operators).some(
        (node) => readTiming(node) ?? mayStopRows(node.operator, null, isNew(node.operator.id)),
      );
    const unsure = (it: Waiting): Waiting =>
      it.needsWatermark ? { ...it, needs: null, unsure: true } : it;
    return [...own, ...(holds ? upstream.map(unsure) : upstream)];
  }

  /** An INSERT that has ended is to blame only for a table that it left empty. */
  #explainWriters(table: string, reader: Subject, empty: boolean, findTime: TimeFinder): Waiting[] {
    return [...this.#facts].flatMap(([writer, { ended }]) => {
      const ends = writer.writes.filter(({ target }) => target?.table === table);
      if (writer.index >= reader.index || ends.length === 0 || (ended && !empty)) return [];
      const operators = ends.map(({ operator }) => operator);
      return this.#explain(writer, operators, findTime).map((waiting) => ({
        ...waiting,
        message: `In the statement that writes ${table}: ${waiting.message}`,
      }));
    });
  }

  #log(waiting: Waiting[]): void {
    const text = JSON.stringify(waiting);
    if (text !== this.#lastWaiting) this.#scope.emit({ type: 'waiting', waiting });
    this.#lastWaiting = text;
  }
}
