import type { InputRow, Table } from '@streamfiddle/core/tables';
import { codeTokens, isWord, tokenValue } from '@streamfiddle/sql';
import { createRowGenerator, keyCount } from '@streamfiddle/table-data/generator';
import type { Connector } from './connectors';
import type { TableLog } from './table-log';

export const GENERATED_ROWS_PER_SECOND = 10;

const FEWEST_ROWS = 100;
const MOST_ROWS = 8000;
const SECONDS_BY_UNIT = { SECOND: 1, MINUTE: 60, HOUR: 3600 };

/** Event time moves a second a row, so this many rows close a window of the longest interval twice. */
function openingRows(sql: string): number {
  const tokens = codeTokens(sql);
  const intervals = tokens.flatMap((token, index) => {
    const amount = tokens[index + 1];
    if (!isWord(token, 'INTERVAL') || !amount) return [];
    return Object.entries(SECONDS_BY_UNIT)
      .filter(([unit]) => isWord(tokens[index + 2], unit, `${unit}S`))
      .map(([, seconds]) => seconds * (Number(tokenValue(amount)) || 0));
  });
  const longest = intervals.reduce((most, seconds) => Math.max(most, seconds), 0);
  return Math.min(MOST_ROWS, Math.max(FEWEST_ROWS, Math.ceil(longest * 2.2)));
}

/** Fills the stand-ins that have no rows of their own, and keeps the topics among them flowing. */
export class GeneratedRows {
  readonly #sql: string;
  readonly #topics = new Map<TableLog, () => InputRow>();
  #timer: NodeJS.Timeout | undefined;

  constructor(sql: string) {
    this.#sql = sql;
  }

  fill(log: TableLog, connector: Connector, tables: Table[], endless: boolean): void {
    const options = { table: log.table, tables, sql: this.#sql };
    const generate = createRowGenerator(options);
    let index = 0;
    const next = (): InputRow => ({
      kind: '+I',
      values: generate(index++),
      partition: null,
      order: null,
    });
    const updates = connector.storage === 'topic' || connector.storage === 'database-log';
    const opening = openingRows(this.#sql);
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
