import type { Cell } from '@streamfiddle/core/tables';
import { isAddition, isStanding, type Intake, type Row } from '../rows';
import { Shelves } from '../shelves';
import { Trail, type TrailSetting, type Turn } from '../trail';
import type { Frame } from './over';
import { Twins } from './pairing';

/** Each new row can change every later one, so the work grows with the cube of a key's rows. */
const MOST_ROWS_OF_A_KEY = 200;
const TOO_MANY = `An OVER window in an order other than time is followed for only ${MOST_ROWS_OF_A_KEY} rows of a key.`;
const NUMBER = /^(TINYINT|SMALLINT|INT|BIGINT|DECIMAL|FLOAT|DOUBLE)/;

function compareCells(a: string, b: string, type: string): number {
  const difference = NUMBER.test(type) ? Number(a) - Number(b) : 0;
  if (difference) return difference;
  // Numbers too long for a double differ in their text alone.
  const sign = NUMBER.test(type) && a.startsWith('-') ? -1 : 1;
  return a === b ? 0 : a < b ? -sign : sign;
}

/** An OVER window in an order other than time, which corrects its rows as earlier ones come. */
export class SortedOverTrail extends Trail {
  readonly #frame: Frame;
  readonly #twins = new Twins();
  readonly #byKey = new Shelves<Intake>();
  readonly #shown = new Map<Intake, Row>();

  constructor(setting: TrailSetting, frame: Frame) {
    super(setting);
    this.#frame = frame;
  }

  protected react({ intake, rows }: Turn): void {
    if (!intake) return;
    const { keyId, cancels } = intake;
    if (cancels) this.#byKey.remove(keyId, cancels);
    if (isAddition(intake.row)) {
      this.#twins.add(intake);
      this.#byKey.add(keyId, intake);
    }
    const held = this.#byKey.get(keyId);
    const sorted =
      held.length > MOST_ROWS_OF_A_KEY ? null : held.toSorted((a, b) => this.#compare(a, b));
    const done = new Set<Intake>();
    for (const row of rows) {
      const twins = this.#twins.of(0, row.values.slice(0, intake.row.values.length));
      const fresh = twins.filter((it) => !done.has(it));
      if (!isAddition(row)) {
        const shown = fresh.flatMap((it) => this.#shown.get(it) ?? []).filter(isStanding);
        this.echo(
          shown.find(({ values }) => values.join() === row.values.join()),
          row,
        );
        continue;
      }
      const live = fresh.filter(({ cancelledBy }) => !cancelledBy);
      const own =
        row.kind === '+I' ? intake : (live.find((it) => this.#shown.get(it)?.endedBy) ?? live[0]);
      if (!own) continue;
      done.add(own);
      this.end(this.#shown.get(own), row);
      this.#shown.set(own, row);
      this.adopt(row, sorted ? this.#frameOf(own, sorted) : [own]);
      if (!sorted) this.distrust(row, TOO_MANY);
    }
    if (cancels) this.#twins.remove(cancels);
  }

  protected explain(): null {
    return null;
  }

  #frameOf(own: Intake, sorted: Intake[]): Intake[] {
    const { unit, lags } = this.#frame;
    const last =
      unit === 'rows'
        ? sorted.indexOf(own)
        : sorted.findLastIndex((it) => this.#compare(it, own) === 0);
    if (!lags) return sorted.slice(0, last + 1);
    return [...new Set([own, ...lags.flatMap((lag) => sorted[last - lag] ?? [])])];
  }

  #compare(a: Intake, b: Intake): number {
    for (const { column, descending, nullsLast } of this.#frame.order) {
      const [one, other]: Cell[] = [this.cellOf(a, column), this.cellOf(b, column)];
      if (one === other) continue;
      if (typeof one !== 'string' || typeof other !== 'string')
        return (one === null) === nullsLast ? 1 : -1;
      const type = this.columnsOf(0).find(({ name }) => name === column)?.type ?? '';
      return compareCells(one, other, type) * (descending ? -1 : 1);
    }
    return 0;
  }
}
