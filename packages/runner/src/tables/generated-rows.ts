import type { Usage } from '@streamfiddle/core/validation';
import { partsOf, type InputRow, type Table } from '@streamfiddle/core/tables';
import { createRowGenerator, keyCount } from '@streamfiddle/table-data/generator';
import type { Connector } from './connectors';
import type { TableLog } from './table-log';

export const GENERATED_ROWS_PER_SECOND = 10;

const FEWEST_ROWS = 100;
const MOST_ROWS = 8000;
const DAY_SECONDS = 86_400;

/** Event time moves a second a row, so this many rows close a window of the longest interval twice. */
function openingRows({ expressions }: Usage, { watermark }: Table): number {
  const intervals = [...expressions, ...(watermark?.formula ? [watermark.formula] : [])]
    .flatMap(partsOf)
    .flatMap((part) =>
      part.is === 'literal' && part.type === 'INTERVAL' ? Number(part.value) / 1000 : [],
    )
    // No number of rows would get through a day.
    .filter((seconds) => seconds < DAY_SECONDS);
  const longest = intervals.reduce((most, seconds) => Math.max(most, seconds), 0);
  return Math.min(MOST_ROWS, Math.max(FEWEST_ROWS, Math.ceil(longest * 2.2)));
}

/** Fills the stand-ins that have no rows of their own, and keeps the topics among them flowing. */
export class GeneratedRows {
  readonly #topics = new Map<TableLog, () => InputRow>();
  #timer: NodeJS.Timeout | undefined;

  fill(log: TableLog, connector: Connector, tables: Table[], usage: Usage, endless: boolean): void {
    const options = { table: log.table, tables, usage };
    const generate = createRowGenerator(options);
    let index = 0;
    const next = (): InputRow => ({
      kind: '+I',
      values: generate(index++),
      partition: null,
      order: null,
    });
    const updates = connector.storage === 'topic' || connector.storage === 'database-log';
    const opening = openingRows(usage, log.table);
    log.append(Array.from({ length: updates ? opening : (keyCount(options) ?? opening) }, next));
    if (!endless) return;
    log.open('generator');
    this.#topics.set(log, next);
    this.#timer ??= setInterval(() => {
      for (const [topic, row] of this.#topics) topic.append([row()]);
    }, 1000 / GENERATED_ROWS_PER_SECOND);
  }

  stop(): void {
    clearInterval(this.#timer);
    for (const topic of this.#topics.keys()) topic.close('generator');
    this.#topics.clear();
  }
}
