import { idOf, isAddition, type Row } from '../rows';
import { Trail, type Turn } from '../trail';

/** A sink emits nothing. Here it has a row for each that it took, which is what it wrote. */
export class SinkTrail extends Trail {
  readonly #byKey = new Map<string, Row>();

  protected react({ intake }: Turn): void {
    if (!intake) return;
    const row = this.addRow(intake.row.kind, intake.row.values, intake.row.time);
    this.derive(row, [intake]);
    const { keys, columns } = this.operator;
    if (keys.length === 0) return;
    const id = idOf(
      keys.map((key) => row.values[columns.findIndex((it) => it.name === key)] ?? null),
    );
    if (!row.ends) this.end(this.#byKey.get(id), row);
    if (isAddition(row)) this.#byKey.set(id, row);
  }

  protected explain(): null {
    return null;
  }
}
