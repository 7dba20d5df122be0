import type { Cell } from '@streamfiddle/core/tables';
import type { Note } from '@streamfiddle/core/trace';
import { holdsAt, idOf, isAddition, type Intake, type Row, type Saying } from '../rows';
import { Shelves } from '../shelves';
import { Trail, type TrailSetting } from '../trail';
import { describeKey, nameOf } from '../wording';

export function sided(side: number, id: string): string {
  return `${side}${id}`;
}

/** Rows by their side and values. Flink cannot tell equal ones apart, so they go in their order. */
export class Twins {
  readonly #shelves = new Shelves<Intake>();

  constructor(intakes: readonly Intake[] = []) {
    for (const intake of intakes) this.add(intake);
  }

  add(intake: Intake): void {
    this.#shelves.add(sided(intake.side, idOf(intake.row.values)), intake);
  }

  remove(intake: Intake): void {
    this.#shelves.remove(sided(intake.side, idOf(intake.row.values)), intake);
  }

  of(side: number, values: readonly Cell[]): readonly Intake[] {
    return this.#shelves.get(sided(side, idOf(values)));
  }
}

/** The nth way to choose one from each list, with the last list turning fastest. */
export function combination(choices: (readonly Intake[])[], nth: number): Intake[] {
  const chosen: Intake[] = [];
  let rest = nth;
  for (const twins of choices.toReversed()) {
    const twin = twins[rest % twins.length];
    if (!twin) continue;
    chosen.unshift(twin);
    rest = Math.floor(rest / twins.length);
  }
  return chosen;
}

/** Counts how often each row's values have come before. */
export function occurrences(): (row: Row) => number {
  const counts = new Map<string, number>();
  return ({ kind, values }) => {
    const id = kind + idOf(values);
    const count = counts.get(id) ?? 0;
    counts.set(id, count + 1);
    return count;
  };
}

/** What all joins share: an emitted row is its sides' rows, one after the other. */
export abstract class PairingTrail extends Trail {
  protected readonly widths: number[];
  /** A semi or anti join emits only its left row. */
  protected readonly onlyLeft: boolean;
  /** Every added row that has come, by side and key. */
  readonly #seen = new Shelves<Intake>();
  readonly #meetings = new Map<Intake, Set<Intake>>();

  constructor(setting: TrailSetting) {
    super(setting);
    const { sides = [0], joinType } = setting.operator;
    this.widths = [...new Set(sides)].map((_, side) => this.columnsOf(side).length);
    this.onlyLeft = joinType === 'semi' || joinType === 'anti';
  }

  protected remember(intake: Intake, notes: Note[]): void {
    if (!isAddition(intake.row)) return;
    this.#seen.add(sided(intake.side, intake.keyId), intake);
    for (const other of notes.flatMap(({ meets = [] }) =>
      meets.flatMap((at) => this.intakes[at] ?? []),
    )) {
      const [left, right] = intake.side === 0 ? [intake, other] : [other, intake];
      this.#meetings.set(left, (this.#meetings.get(left) ?? new Set<Intake>()).add(right));
    }
  }

  protected seen(side: number, keyId: string): readonly Intake[] {
    return this.#seen.get(sided(side, keyId));
  }

  /** The other side's rows with an equal key, whenever they came. */
  protected opposites(intake: Intake): readonly Intake[] {
    return this.nullKeyOf(intake) === undefined ? this.seen(1 - intake.side, intake.keyId) : [];
  }

  /** For a semi or anti join: whether two rows with an equal key meet the rest of its condition. */
  protected meet(one: Intake, other: Intake): boolean {
    const [left, right] = one.side === 0 ? [one, other] : [other, one];
    return this.operator.joinCondition === undefined || !!this.#meetings.get(left)?.has(right);
  }

  /** For each side, the rows that the emitted one may be made of. A padded side has none. */
  protected choices(row: Row, twins: Twins, cause: Intake | null): (readonly Intake[])[] {
    let from = 0;
    return this.widths.slice(0, this.onlyLeft ? 1 : undefined).map((width, side) => {
      const cells = row.values.slice(from, (from += width));
      if (cause?.side === side && holdsAt(cells, 0, cause.row.values)) return [cause];
      const found = twins.of(side, cells);
      // A row of nothing but NULLs looks like padding, and is no partner if its key is NULL.
      const padded = found[0] && cells.every((cell) => cell === null) && this.nullKeyOf(found[0]);
      return padded && row.values.some((cell) => cell !== null) ? [] : found;
    });
  }

  protected isPaired({ products }: Intake, at: number): boolean {
    return products.some(({ step, parts }) => step <= at && parts.length > 1);
  }

  /** The key column in which the row has a NULL that equals nothing. */
  protected nullKeyOf({ key }: Intake): string | undefined {
    const { keys, nullSafeKeys = [] } = this.operator;
    return keys.find((name, at) => key[at] === null && !nullSafeKeys.includes(name));
  }

  /** Why a row has no partner, given the rows that it could have had. */
  protected lackOfPartner(intake: Intake, near: Intake | undefined, scope = ''): Saying {
    const { joinCondition } = this.operator;
    if (this.nullKeyOf(intake) !== undefined) {
      return { message: 'Its join key is NULL, which equals nothing, not even another NULL.' };
    }
    if (near && joinCondition !== undefined) {
      return {
        message: `No row of the other side${scope} meets \`${joinCondition}\` with it, not even ${nameOf(near.row)}${intake.key.length > 0 ? ', which has the same key' : ''}.`,
        related: [near.row],
      };
    }
    const has =
      intake.key.length > 0 ? `has ${describeKey(this.operator, intake.key)}` : 'has come';
    return { message: `No row of the other side${scope} ${has}.` };
  }
}
