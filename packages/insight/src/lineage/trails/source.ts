import { idOf, isAddition, type InputEvent, type Row } from '../rows';
import { Shelves } from '../shelves';
import { Trail, type TrailSetting, type Turn } from '../trail';

const GENERATED = 'A generator made some of its rows, which are no events of the trace.';

/** What a source needs to know of its table and of the step. */
export interface Supply {
  primaryKey: string[];
  /** Null in a step that brought no row of this table. */
  event: () => InputEvent | null;
}

/** A scan's row is the event of its step. */
export class SourceTrail extends Trail {
  readonly #supply: Supply;
  readonly #key: number[];
  readonly #updates: boolean;
  readonly #standing = new Shelves<Row>();

  constructor(setting: TrailSetting, supply: Supply) {
    super(setting);
    const { columns, changelogMode } = setting.operator;
    const key = supply.primaryKey.map((name) => columns.findIndex((it) => it.name === name));
    this.#supply = supply;
    this.#key = key.includes(-1) ? [] : key;
    this.#updates = changelogMode.some((kind) => kind !== '+I');
  }

  protected react({ rows }: Turn): void {
    for (const row of rows) {
      row.event = this.#supply.event();
      row.event?.rows.push(row);
      if (!row.event && this.operator.kind !== 'values') this.distrust(row, GENERATED);
      if (this.#updates) this.#follow(row);
    }
  }

  protected explain(): null {
    return null;
  }

  /** Of equal rows, a retraction takes back the latest, as a result's table has it. */
  #follow(row: Row): void {
    const keyed = this.#key.length > 0;
    const id = idOf(keyed ? this.#key.map((at) => row.values[at] ?? null) : row.values);
    const earlier = this.#standing.get(id).at(-1);
    const replaces = keyed && !this.operator.changelogMode.includes('-U');
    if (earlier && (replaces || !isAddition(row))) {
      this.#standing.remove(id, earlier);
      this.end(earlier, row);
    }
    if (isAddition(row)) this.#standing.add(id, row);
  }
}
