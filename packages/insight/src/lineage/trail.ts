import type { Cell } from '@streamfiddle/core/tables';
import {
  formatEventTime,
  parseEventTime,
  type Act,
  type EndReason,
  type Note,
  type Operator,
  type StateChange,
  type StateEntry,
  type StateSection,
} from '@streamfiddle/core/trace';
import { firstWhere } from './first-where';
import {
  holdsAt,
  isAddition,
  isStanding,
  lastRowOf,
  newIntake,
  newRow,
  type Intake,
  type Place,
  type Row,
  type Saying,
  type Stop,
} from './rows';
import { capitalized, nameOf } from './wording';

export type Timer = Extract<Act, ['timer', unknown]>[1];

/** One thing that happened to an operator, and the rows that it emitted then. */
export interface Turn {
  intake: Intake | null;
  timer: Timer | null;
  /** Flink's own counter says that it dropped the row. */
  late: boolean;
  notes: Note[];
  rows: Row[];
}

/** A watermark that lets an operator deal with a row that it holds. */
export interface Due {
  due: number;
  /** False where that may make it emit nothing. */
  sure: boolean;
}

export interface TrailSetting {
  job: number;
  operator: Operator;
  inputs: Trail[];
  /** The zone in which its event times are shown. */
  zone: string;
  /** Mini-batch is on, so it may emit long after it took. */
  batches: boolean;
}

const SUMMING = ['aggregate', 'window-aggregate', 'match'];
const UNEXPLAINED = 'The recording does not show which rows this one came from.';

/**
 * Ties what one operator emitted to what it took, from the order of its acts. It computes no result
 * and judges no condition: it only tells which rows Flink's own output is made of.
 */
export abstract class Trail {
  readonly place: Place;
  readonly operator: Operator;
  readonly inputs: Trail[];
  readonly zone: string;
  readonly rows: Row[] = [];
  readonly intakes: Intake[] = [];
  /** Why some row of its own is not known exactly. */
  doubt: string | null = null;
  watermark: number | null = null;

  protected readonly batches: boolean;
  protected step = 0;
  readonly #taken: number[];
  readonly #watermarks: [step: number, watermark: number][] = [];
  readonly #sections: StateSection[] = [];
  readonly #entries = new Map<number, [StateEntry, StateSection]>();
  #unflushed: Intake[] = [];
  #cause: Intake | null = null;

  constructor({ job, operator, inputs, zone, batches }: TrailSetting) {
    this.place = { job, operator: operator.id };
    this.operator = operator;
    this.inputs = inputs;
    this.zone = zone;
    this.batches = batches;
    this.#taken = inputs.map(() => 0);
  }

  /** Call it once its inputs have read the same step. */
  read(step: number, acts: readonly Act[], state: StateChange | undefined): void {
    this.step = step;
    if (state) this.#readState(state);
    let turn: Turn = { intake: null, timer: null, late: false, notes: [], rows: [] };
    for (const act of acts) {
      if (act[0] === 'emit') {
        turn.rows.push(this.addRow(act[1], act[2], act[3] ?? null));
      } else if (act[0] === 'late') {
        turn.late = true;
      } else if (act[0] === 'note') {
        turn.notes.push(act[1]);
      } else {
        this.#play(turn);
        turn = {
          intake: null,
          timer: act[0] === 'timer' ? act[1] : null,
          late: false,
          notes: [],
          rows: [],
        };
        if (act[0] === 'take') turn.intake = this.#take(act[1], act[2]);
        if (act[0] === 'watermark') this.#advance(act[1]);
      }
    }
    this.#play(turn);
  }

  /** Why the row, or a part of it, had gone no further than here by the end of step `at`. */
  stopOf(intake: Intake, at: number): Stop | null {
    if (intake.stop && intake.stop.step <= at) return intake.stop;
    if (this.hasProduct(intake, at)) return null;
    const { cancels, cancelledBy } = intake;
    if (cancelledBy && cancelledBy.step <= at) {
      const verb = isAddition(cancelledBy.row) ? 'replaced it' : 'took it back';
      return this.because('superseded', cancelledBy.step, () => ({
        message: `${capitalized(nameOf(cancelledBy.row))} ${verb} before anything came of it.`,
        related: [cancelledBy.row],
      }));
    }
    if (this.batches && !this.isReleased(intake, at)) {
      return this.because('held', intake.step, 'It waits for its mini-batch to end.');
    }
    if (isAddition(intake.row)) return this.explain(intake, at);
    return this.because('superseded', intake.step, () =>
      cancels
        ? { message: `All it does is take back ${nameOf(cancels.row)}.`, related: [cancels.row] }
        : { message: 'It takes back a row that was never here.' },
    );
  }

  /** What the rows that it holds now wait for, given Flink's earliest timer. */
  dues?(nextTimer: number | null): Due[];

  /** Says what each row of the turn is made of. */
  protected abstract react(turn: Turn): void;

  /** Why nothing has come of an added row that still stands. */
  protected abstract explain(intake: Intake, at: number): Stop | null;

  /** An entry of its state has outlived the TTL. */
  protected expire?(entry: StateEntry, section: StateSection): void;

  /** An entry has come into its state, or has left it. */
  protected count?(entry: StateEntry, section: StateSection, change: 1 | -1): void;

  /** The columns of one side. The inputs of a union agree in all but their names. */
  protected columnsOf(side: number): Operator['columns'] {
    const input = this.inputs.find((_, at) => (this.operator.sides?.[at] ?? 0) === side);
    return input?.operator.columns ?? [];
  }

  protected cellOf({ row, side }: Pick<Intake, 'row' | 'side'>, column: string | undefined): Cell {
    return row.values[this.columnsOf(side).findIndex(({ name }) => name === column)] ?? null;
  }

  protected addRow(kind: Row['kind'], values: Cell[], time: number | null): Row {
    const { place, step } = this;
    const row = newRow({ place, index: this.rows.length, step, kind, values, time });
    row.isSummary = SUMMING.includes(this.operator.kind);
    this.rows.push(row);
    return row;
  }

  /** Where the row just taken undoes an earlier one, this row undoes what came of that one. */
  protected derive(row: Row, parts: Intake[]): void {
    const cause = this.#cause;
    if (cause?.cancels && parts.includes(cause) && isAddition(row) === isAddition(cause.row)) {
      const same = cause.cancels.products.filter(
        (it) => isStanding(it) && parts.every((part) => part === cause || it.parts.includes(part)),
      );
      this.end(same.find((it) => holdsAt(it.values, 0, row.values)) ?? same[0], row);
    }
    this.adopt(row, parts);
  }

  protected adopt(row: Row, parts: Intake[]): void {
    row.parts = parts;
    for (const part of parts) part.products.push(row);
  }

  protected end(earlier: Row | null | undefined, row: Row): void {
    if (!earlier || !isStanding(earlier)) return;
    earlier.endedBy = row;
    row.ends = earlier;
  }

  /** The row takes an earlier one back, and is made of the same. */
  protected echo(earlier: Row | null | undefined, row: Row): void {
    this.end(earlier, row);
    row.echoes = row.ends !== null;
  }

  protected distrust(row: Row, doubt = UNEXPLAINED): void {
    row.doubt ??= doubt;
    this.doubt ??= doubt;
  }

  protected because(reason: EndReason, step: number, words: string | (() => Saying)): Stop {
    return { reason, step, say: typeof words === 'string' ? () => ({ message: words }) : words };
  }

  /** Stops a row that came behind the watermark. */
  protected dropLate(intake: Intake, consequence: () => string): void {
    intake.stop = this.because('late', intake.step, () => {
      const stamp = intake.time === null ? '' : ` is stamped ${this.show(intake.time)}, and`;
      const clock = intake.watermark === null ? '' : ` at ${this.show(intake.watermark)}`;
      return {
        message: `It${stamp} came when the watermark was already${clock}. ${consequence()}`,
      };
    });
  }

  protected show(time: number): string {
    return formatEventTime(time, this.zone).replace(/\.000$/, '');
  }

  protected hasProduct({ products, seat }: Intake, at: number): boolean {
    return (products[0]?.step ?? Infinity) <= at || (seat !== null && !!lastRowOf(seat, at));
  }

  protected isReleased({ releasedIn }: Intake, at: number): boolean {
    return releasedIn !== null && releasedIn <= at;
  }

  /** The step in which the watermark reached this time; Infinity if it has not. */
  protected stepReaching(time: number): number {
    const first = firstWhere(this.#watermarks, ([, watermark]) => watermark >= time);
    return this.#watermarks[first]?.[0] ?? Infinity;
  }

  #play(turn: Turn): void {
    if (!turn.intake && !turn.timer && turn.rows.length === 0) return;
    this.#cause = turn.intake;
    this.react(turn);
    if (turn.rows.length > 0) this.#flush();
    for (const row of turn.rows) {
      const explained = row.parts.length > 0 || row.share || row.echoes;
      if (!explained && this.inputs.length > 0) this.distrust(row);
    }
  }

  #take(input: number, given: Cell[] | undefined): Intake | null {
    const from = this.inputs[input];
    const row = from?.rows[this.#taken[input] ?? 0];
    if (!from || !row) return null;
    this.#taken[input] = row.index + 1;
    const side = this.operator.sides?.[input] ?? 0;
    const key = given ?? this.operator.keys.map((name) => this.cellOf({ row, side }, name));
    const cancels = row.ends?.intakes.find((it) => it.place === this.place && it.side === side);
    const { place, step, watermark } = this;
    const time = this.#timeOf(row, side, from);
    const intake = newIntake({ place, row, step, side, key, time, watermark, cancels });
    this.intakes.push(intake);
    if (this.batches) this.#unflushed.push(intake);
    return intake;
  }

  /** A row with several event times is recorded with its first. */
  #timeOf(row: Row, side: number, from: Trail): number | null {
    const column = this.operator.timeColumns?.[side];
    if (column === undefined || (column === from.operator.timeColumn && row.time !== null))
      return row.time;
    return parseEventTime(this.cellOf({ row, side }, column) ?? '', this.zone) ?? row.time;
  }

  #advance(watermark: number): void {
    this.watermark = watermark;
    this.#watermarks.push([this.step, watermark]);
    this.#flush();
  }

  #flush(): void {
    for (const intake of this.#unflushed) intake.releasedIn = this.step;
    this.#unflushed = [];
  }

  /** The clock moves before a step's row comes, so expiry is read before the acts. */
  #readState({ sections = [], put = [], removed = [], expired = [] }: StateChange): void {
    if (!this.operator.ttlMs && !this.count) return;
    this.#sections.push(...sections);
    const outlived = new Set(expired);
    for (const id of [...removed, ...expired, ...put.map((entry) => entry.id)]) {
      const [entry, section] = this.#entries.get(id) ?? [];
      this.#entries.delete(id);
      if (entry && section) this.count?.(entry, section, -1);
      if (entry && section && outlived.has(id)) this.expire?.(entry, section);
    }
    for (const entry of put) {
      const section = this.#sections[entry.section];
      if (!section) continue;
      this.#entries.set(entry.id, [entry, section]);
      this.count?.(entry, section, 1);
    }
  }
}
