import { createHash, type Hash } from 'node:crypto';
import type { RunEventBody } from '@streamfiddle/core/runs';
import { connectorTraits } from '@streamfiddle/core/tables';
import { dependsOnClockOrChance, type Operator } from '@streamfiddle/core/trace';

/** A list that only grows, as far as viewers have it: a result's changelog, or the steps. */
interface Sequence {
  length: number;
  hash: Hash;
}

type Growing = Extract<RunEventBody, { type: 'rows' | 'step' | 'upstream-step' }>;

function grows(event: RunEventBody): event is Growing {
  return event.type === 'rows' || 'step' in event;
}

function sequenceOf(event: Growing): string {
  if (event.type === 'rows') return `rows ${event.result}`;
  return event.type === 'step' ? 'steps' : `steps ${event.job}`;
}

/** Of a step, what happened. Counters and clocks may have been read at another moment. */
function itemsOf(event: Growing): unknown[] {
  if (event.type === 'rows') return event.rows;
  const { event: what, table, partition, kind, values, eventTime, rowsAfter } = event.step;
  return [[what, table, partition, kind, values, eventTime, rowsAfter]];
}

function extend(sequences: Map<string, Sequence>, name: string, items: unknown[]): void {
  const sequence = sequences.get(name) ?? { length: 0, hash: createHash('sha256') };
  sequences.set(name, sequence);
  sequence.length += items.length;
  for (const item of items) sequence.hash.update(JSON.stringify(item));
}

/** Names an event that viewers must get only once. */
function identityOf(event: RunEventBody): string | undefined {
  if (event.type === 'result') return `result ${event.result}`;
  if (event.type === 'job' || event.type === 'trace' || event.type === 'upstream')
    return `${event.type} ${event.job}`;
  return event.type === 'notice' ? `notice ${event.notice.message}` : undefined;
}

/** What a run's viewers have been given, in a digest: enough to know it when it comes again. */
export class ShownOutput {
  readonly #sequences = new Map<string, Sequence>();
  readonly #identities = new Set<string>();
  readonly #operators: Operator[] = [];
  readonly #generators = new Set<string>();
  readonly #fedTables = new Set<string>();
  #readsKafka = false;

  note(event: RunEventBody): void {
    if (grows(event)) extend(this.#sequences, sequenceOf(event), itemsOf(event));
    const identity = identityOf(event);
    if (identity !== undefined) this.#identities.add(identity);
    if (event.type === 'job') this.#operators.push(...event.operators);
    if (event.type === 'notice' && event.notice.real) this.#readsKafka = true;
    if (event.type === 'progress')
      for (const { table, flowing } of event.progress.inputs)
        if (!flowing) this.#fedTables.add(table);
    if (event.type === 'tables')
      for (const { name, connector } of event.tables)
        if (connectorTraits(connector).storage === 'generator') this.#generators.add(name);
  }

  /** False if the same events could leave the jobs in another state, even one that shows nowhere yet. */
  get mayRepeat(): boolean {
    const operators = this.#operators;
    const generates = operators.some(
      ({ table }) => table && this.#generators.has(table) && !this.#fedTables.has(table),
    );
    return !generates && !this.#readsKafka && !dependsOnClockOrChance({ operators });
  }

  has(event: RunEventBody): boolean {
    return this.#identities.has(identityOf(event) ?? '');
  }

  /** What a second attempt's events add. Null unless they begin with all that was shown. */
  newIn(events: readonly RunEventBody[]): RunEventBody[] | null {
    const again = new Map<string, Sequence>();
    const added: RunEventBody[] = [];
    /** Only the last of these counts, and viewers should not see the counters run up again. */
    const latest = new Map<string, RunEventBody>([['waiting', { type: 'waiting', waiting: [] }]]);
    for (const event of events) {
      if (grows(event)) {
        const name = sequenceOf(event);
        const owed = (this.#sequences.get(name)?.length ?? 0) - (again.get(name)?.length ?? 0);
        const items = itemsOf(event);
        extend(again, name, items.slice(0, owed));
        if (owed >= items.length) continue;
        if (event.type !== 'rows') added.push(event);
        else {
          const exact = event.exact && { exact: event.exact.slice(owed) };
          added.push({ ...event, rows: event.rows.slice(owed), ...exact });
        }
      } else if (event.type === 'progress') latest.set(`progress ${event.job}`, event);
      else if (event.type === 'waiting' || event.type === 'tables') latest.set(event.type, event);
      else if (!this.has(event)) added.push(event);
    }
    const digest = (sequence?: Sequence): string | undefined => sequence?.hash.copy().digest('hex');
    const repeats = [...this.#sequences].every(
      ([name, shown]) => digest(shown) === digest(again.get(name)),
    );
    return repeats ? [...added, ...latest.values()] : null;
  }
}
