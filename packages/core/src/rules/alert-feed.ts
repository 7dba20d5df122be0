import type { RunEvent } from '../runs/run-event';
import type { Cell, Change, Column } from '../tables/table';
import type { Rule } from './rule';

/** Kept for each rule, so that a noisy one cannot push a quiet one's alerts out. */
const ALERTS_PER_RULE = 500;

export interface Alert {
  /** Unique in the feed, and the same after an update. */
  readonly id: number;
  readonly ruleId: string;
  readonly runId: string;
  readonly columns: Column[];
  readonly values: Cell[];
  /** When it was last written, in epoch milliseconds. */
  readonly time: number;
  /** The event of the rule's log that last wrote it. */
  readonly seq: number;
  /** A retracted alert stays, so that it can be shown struck out. */
  readonly state: 'raised' | 'updated' | 'retracted';
}

type FeedRule = Pick<Rule, 'id' | 'runId' | 'startedAt' | 'clearedSeq'>;
type Position = Pick<Alert, 'time' | 'seq'>;
export type AlertTest = (alert: Alert) => boolean;

interface RunAlerts {
  seq: number;
  /** Some events had rolled out of its log before they were read. */
  gaps: boolean;
  results: Map<number, ResultAlerts>;
}

/** Those that have not been cleared, and whose rule has been neither deleted nor started over. */
export function currentAlerts(alerts: readonly Alert[], rules: readonly FeedRule[]): Alert[] {
  const cleared = new Map(rules.map(({ runId, clearedSeq }) => [runId, clearedSeq]));
  return alerts.filter(({ runId, seq }) => seq > (cleared.get(runId) ?? Infinity));
}

/** Alerts of several rules, each rule's newest first, in one order. */
export function newestFirst(alerts: Alert[]): Alert[] {
  return alerts.sort((a, b) => b.time - a.time);
}

/** The alerts of one result of one rule. */
class ResultAlerts {
  /** In the order in which they were last written. */
  readonly alerts = new Map<number, Alert>();
  readonly #standing = new Map<string, number[]>();
  /** Alerts whose -U awaits its +U. */
  readonly #vacated: number[] = [];
  /** The `seq` of the latest alert that had to make way for newer ones. */
  overflowSeq = 0;

  constructor(
    readonly rule: FeedRule,
    readonly columns: Column[],
    readonly key: number[],
    readonly wanted: AlertTest,
  ) {}

  apply({ kind, values }: Change, position: Position, newId: () => number): void {
    const identity = this.#identity(values);
    const adds = kind === '+I' || kind === '+U';
    const equal = !adds || this.key.length > 0 ? this.#unlist(identity) : undefined;
    if (adds) {
      const replaced = equal ?? (kind === '+U' ? this.#vacated.pop() : undefined);
      const id = replaced ?? newId();
      this.#standing.set(identity, [...(this.#standing.get(identity) ?? []), id]);
      this.#write(
        id,
        values,
        position,
        replaced === undefined && kind === '+I' ? 'raised' : 'updated',
      );
    } else if (equal !== undefined) {
      this.#write(equal, this.alerts.get(equal)?.values ?? values, position, 'retracted');
      if (kind === '-U') this.#vacated.push(equal);
      if (this.#vacated.length > ALERTS_PER_RULE) this.#vacated.shift();
    }
  }

  #identity(values: Cell[]): string {
    return JSON.stringify(this.key.length > 0 ? this.key.map((column) => values[column]) : values);
  }

  /** Takes one alert with this identity, or the one named, off the standing ones. */
  #unlist(identity: string, id?: number): number | undefined {
    const ids = this.#standing.get(identity) ?? [];
    const index = id === undefined ? ids.length - 1 : ids.indexOf(id);
    const [taken] = index < 0 ? [] : ids.splice(index, 1);
    if (ids.length === 0) this.#standing.delete(identity);
    return taken;
  }

  #write(id: number, values: Cell[], position: Position, state: Alert['state']): void {
    const { rule, columns } = this;
    const alert = { id, ruleId: rule.id, runId: rule.runId, columns, values, state, ...position };
    this.alerts.delete(id);
    if (this.wanted(alert)) this.alerts.set(id, alert);
    else this.#unlist(this.#identity(values), id);
    for (const oldest of this.alerts.values()) {
      if (this.alerts.size <= ALERTS_PER_RULE) break;
      this.alerts.delete(oldest.id);
      this.overflowSeq = oldest.seq;
      this.#unlist(this.#identity(oldest.values), oldest.id);
    }
  }
}

/** The fold of all rules' logs into one feed. Its memory is bounded however long they run. */
export class AlertFeed {
  readonly #runs = new Map<string, RunAlerts>();
  readonly #wanted: AlertTest;
  #ids = 0;

  /** A feed that wants few alerts reaches further back. */
  constructor(wanted: AlertTest = () => true) {
    this.#wanted = wanted;
  }

  /** Ignores an event that it already has, so delivery may repeat. */
  apply(rule: FeedRule, event: RunEvent): void {
    const run: RunAlerts = this.#runs.get(rule.runId) ?? {
      seq: 0,
      gaps: false,
      results: new Map(),
    };
    this.#runs.set(rule.runId, run);
    if (event.seq <= run.seq) return;
    run.gaps ||= event.seq > run.seq + 1;
    run.seq = event.seq;
    if (event.type === 'restarted') {
      run.results.clear();
    } else if (event.type === 'result') {
      run.results.set(event.result, new ResultAlerts(rule, event.columns, event.key, this.#wanted));
    } else if (event.type === 'rows') {
      const position = { seq: event.seq, time: rule.startedAt + event.at };
      const result = run.results.get(event.result);
      for (const change of event.rows) result?.apply(change, position, () => ++this.#ids);
    }
  }

  /** Drops what it holds of a run that no rule has any more. */
  forget(runId: string): void {
    this.#runs.delete(runId);
  }

  /** These rules' alerts since they were cleared, newest first. */
  alerts(rules: readonly FeedRule[]): Alert[] {
    const held = rules.flatMap((rule) =>
      this.#results(rule).flatMap((result) => [...result.alerts.values()]),
    );
    return newestFirst(currentAlerts(held, rules).reverse());
  }

  /** The last event that it has of this rule's log. */
  cursor({ runId }: FeedRule): number {
    return this.#runs.get(runId)?.seq ?? 0;
  }

  /** The rule has more alerts since it was cleared than the feed holds. */
  overflows(rule: FeedRule): boolean {
    return this.#results(rule).some(({ overflowSeq }) => overflowSeq > rule.clearedSeq);
  }

  /** The rule's log no longer had all of its events. */
  hasGaps({ runId }: FeedRule): boolean {
    return this.#runs.get(runId)?.gaps ?? false;
  }

  /** The rule's alerts since it was cleared, but for retracted ones. */
  count(rule: FeedRule & Pick<Rule, 'uncleared'>): { alerts: number; orMore: boolean } {
    if (rule.uncleared !== null) return { alerts: rule.uncleared, orMore: false };
    const standing = this.alerts([rule]).filter(({ state }) => state !== 'retracted');
    return { alerts: standing.length, orMore: this.overflows(rule) };
  }

  #results({ runId }: FeedRule): ResultAlerts[] {
    return [...(this.#runs.get(runId)?.results.values() ?? [])];
  }
}
