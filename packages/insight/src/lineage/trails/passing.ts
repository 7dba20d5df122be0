import type { Note } from '@streamfiddle/core/trace';
import { isAddition, type Intake, type Row, type Stop } from '../rows';
import { Trail, type Turn } from '../trail';
import { showCell } from '../wording';

/** An operator that remembers nothing: what it emits is made of the row that it has just taken. */
export class PassingTrail extends Trail {
  /** What came of the row whose -U was left out, which the next +U replaces. */
  #outdated: Row | undefined;

  protected react({ intake, notes, rows }: Turn): void {
    if (!intake) return;
    for (const row of rows) this.derive(row, [intake]);
    const note = notes.find(({ failed }) => failed !== undefined);
    if (note && rows.length === 0) intake.stop = this.#rejection(intake, note);
    if (this.operator.kind !== 'drop-update-before') return;
    if (rows[0] && isAddition(rows[0])) this.end(this.#outdated, rows[0]);
    this.#outdated = rows[0] ? undefined : intake.cancels?.products[0];
  }

  override stopOf(intake: Intake, at: number): Stop | null {
    if (this.operator.kind === 'drop-update-before') return super.stopOf(intake, at);
    return intake.products.length > 0 ? null : (intake.stop ?? this.explain(intake));
  }

  protected explain({ step }: Intake): Stop {
    const { kind, filter } = this.operator;
    if (kind === 'correlate') {
      const message =
        'UNNEST or the table function gave no row for it, as for an array that is empty or NULL, or none that meets the condition.';
      return this.because('no-match', step, message);
    }
    if (kind === 'interval-join') {
      return this.because('no-match', step, "The join's bounds leave no time for a partner.");
    }
    if (kind === 'constraint-enforcer') {
      return this.because('filtered', step, 'It has a NULL in a NOT NULL column of the sink.');
    }
    if (kind === 'window-table-function') {
      return this.because('filtered', step, 'Its time lies in no window.');
    }
    const condition = filter === undefined ? 'the condition' : `\`${filter}\``;
    return this.because('filtered', step, `It does not meet ${condition}.`);
  }

  #rejection(intake: Intake, { failed = -1, was }: Note): Stop | null {
    const condition = this.operator.conditions?.[failed];
    if (!condition) return null;
    return this.because('filtered', intake.step, () => {
      const values = condition.columns
        .map((name) => `\`${name}\` is ${showCell(this.cellOf(intake, name))}`)
        .join(' and ');
      const truth = { null: 'neither true nor false', false: 'false', other: 'not true' }[
        was ?? 'other'
      ];
      const verdict = `\`${condition.text}\` is ${truth}`;
      const rule = was === 'null' ? ' A filter passes only what is true.' : '';
      return { message: values ? `${verdict}, as ${values}.${rule}` : `${verdict}.${rule}` };
    });
  }
}

/** An operator of a kind that has no trail of its own. */
export class UnknownTrail extends Trail {
  protected react({ intake, rows }: Turn): void {
    this.doubt ??= `Rows cannot be followed through ${this.operator.name}.`;
    for (const row of rows) {
      if (intake) this.derive(row, [intake]);
      this.distrust(row, this.doubt);
    }
  }

  override stopOf(): null {
    return null;
  }

  protected explain(): null {
    return null;
  }
}
