import { markBursts } from './bursts';
import type { InputEvent, JobInput, RowEvent } from './job-input';

/**
 * Passes on what comes to a table after its job was planned, and returns a way to stop.
 *
 * An INSERT further down the script is a burst, so under periodic watermarks its rows are gathered
 * until it ends. Any other row is a burst of its own, since only the wall clock could group it.
 */
export function followTable(input: JobInput, add: (events: InputEvent[]) => void): () => void {
  let gathered: RowEvent[] = [];
  const endBurst = (): void => {
    if (gathered.length === 0) return;
    markBursts(gathered);
    add(gathered);
    gathered = [];
  };
  return input.log.follow({
    onRows(rows, sent) {
      const events = input.eventsOf(rows, sent);
      if (!input.log.isSuppliedBy('later-writer')) {
        for (const event of events) delete event.arrival;
        add(events);
      } else if (input.pace.periodic && input.table.watermark) {
        for (const event of events) gathered.push(event);
      } else {
        add(events);
      }
    },
    onSupplierEnd: endBurst,
    onClose: () => add([{ type: 'end', input }]),
  });
}
