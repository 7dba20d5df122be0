import { randomUUID } from 'node:crypto';

/** The numbers from 1 up, at this rate. */
export function numbers(last: number, perSecond = 1_000_000): string {
  return `CREATE TABLE numbers (n INT) WITH (
    'connector' = 'datagen', 'rows-per-second' = '${perSecond}',
    'fields.n.kind' = 'sequence', 'fields.n.start' = '1', 'fields.n.end' = '${last}');`;
}

export const ENDLESS = {
  schema: `CREATE TABLE ticks (n INT) WITH ('connector' = 'datagen', 'rows-per-second' = '20');`,
  query: 'SELECT n FROM ticks',
};

/** The same statement in a text that no earlier run or fiddle has had. */
export function unique(sql: string): string {
  return `-- ${randomUUID()}\n${sql}`;
}
