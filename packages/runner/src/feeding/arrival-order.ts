export interface Timed {
  /** The row's `_order`. */
  order: number | null;
  eventTime: number | null;
}

/** A row without an `_order` stays behind the one before it; leading ones come first of all. */
function inheritOrder<Row extends Pick<Timed, 'order'>>(rows: readonly Row[]): Row[] {
  let order = -Number.MAX_VALUE;
  return rows.map((row) => {
    order = row.order ?? order;
    return { ...row, order };
  });
}

function byOrder(a: Pick<Timed, 'order'>, b: Pick<Timed, 'order'>): number {
  return (a.order ?? 0) - (b.order ?? 0);
}

/** One table's rows as they arrive. */
export function inOwnOrder<Row extends Pick<Timed, 'order'>>(rows: readonly Row[]): readonly Row[] {
  return rows.some(({ order }) => order !== null) ? inheritOrder(rows).sort(byOrder) : rows;
}

/**
 * Merges tables whose rows are each in their own order. `_order` decides first. Otherwise rows with
 * no event time arrive first, and then whichever table's next row is earliest.
 */
export function inArrivalOrder<Row extends Timed>(tables: readonly (readonly Row[])[]): Row[] {
  const cursors = tables.map((rows) => ({ rows, next: 0 }));
  const merged: Row[] = [];
  const precedes = (a: Row, b: Row): boolean => {
    const [first, second] = [a.order ?? -Number.MAX_VALUE, b.order ?? -Number.MAX_VALUE];
    if (first !== second) return first < second;
    return (a.eventTime ?? -Infinity) < (b.eventTime ?? -Infinity);
  };
  for (;;) {
    let earliest: { cursor: (typeof cursors)[number]; row: Row } | undefined;
    for (const cursor of cursors) {
      const row = cursor.rows[cursor.next];
      if (row && (!earliest || precedes(row, earliest.row))) earliest = { cursor, row };
    }
    if (!earliest) return merged;
    merged.push(earliest.row);
    earliest.cursor.next++;
  }
}
