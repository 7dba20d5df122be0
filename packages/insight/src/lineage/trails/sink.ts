import { idOf, isAddition, type Intake, type Row, type Stop } from '../rows';
import { Trail, type TrailSetting, type Turn } from '../trail';

/** A sink emits nothing. Here it has a row for each that it took, which is what it wrote. */
export class SinkTrail extends Trail {
  readonly #resultKey: readonly number[] | null;
  readonly #byKey = new Map<string, Row>();

  /** `resultKey` has the columns by which the traced result's rows replace each other. Null for another sink. */
  constructor(setting: TrailSetting, resultKey: readonly number[] | null) {
    super(setting);
    this.#resultKey = resultKey;
  }

  override stopOf(intake: Intake): Stop | null {
    const isRead = intake.products.some(({ intakes }) => intakes.length > 0);
    return this.#resultKey || isRead ? null : this.explain(intake);
  }

  protected react({ intake }: Turn): void {
    if (!intake) return;
    const row = this.addRow(intake.row.kind, intake.row.values, intake.row.time);
    if (!this.#resultKey?.length) {
      this.derive(row, [intake]);
      return;
    }
    const id = idOf(this.#resultKey.map((column) => row.values[column] ?? null));
    this.adopt(row, [intake]);
    this.end(this.#byKey.get(id), row);
    if (isAddition(row)) this.#byKey.set(id, row);
  }

  protected explain({ step }: Intake): Stop {
    const table = this.operator.table ?? 'another table';
    return this.because(
      'held',
      step,
      `It was written to ${table}, and the traced result has not read it there.`,
    );
  }
}
