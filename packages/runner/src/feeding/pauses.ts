import type { InputEvent, JobInput, RowEvent } from './job-input';

/** Puts the time that passes apart from any row among rows that are in arrival order. */
export function withPauses(rows: readonly RowEvent[], inputs: readonly JobInput[]): InputEvent[] {
  const pauses = inputs
    .flatMap(({ log }) => log.pauses)
    .map(({ waitMs, order }) => ({ waitMs, order: order ?? Number.MAX_VALUE }))
    .sort((a, b) => a.order - b.order);
  const events: InputEvent[] = [];
  let next = 0;
  const passUntil = (order: number): boolean => {
    const before = next;
    for (let pause = pauses[next]; pause && pause.order <= order; pause = pauses[++next])
      events.push({ type: 'clock', sent: false, waitMs: pause.waitMs });
    return next > before;
  };
  for (const row of rows) {
    if (passUntil(row.order ?? -Infinity) && row.arrival) row.arrival.waits = true;
    events.push(row);
  }
  // The time that passed for an INSERT after its last row has passed for its readers too.
  for (const { writtenUntil } of inputs.map(({ log }) => log))
    if (writtenUntil !== null) events.push({ type: 'clock', sent: false, until: writtenUntil });
  passUntil(Infinity);
  return events;
}
