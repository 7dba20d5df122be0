import {
  madeChoicesInWords,
  messagesByTable,
  type Fiddle,
  type MessageEnvelope,
} from '@streamfiddle/core/fiddles';
import { codeTokens } from './tokenize';

const ENVELOPE_TOOLS = { kcat: 'kcat -J', console: 'the console consumer' };

/** Completes "Messages of orders", and is empty for bare values. */
export function asPrintedBy(envelope: MessageEnvelope | undefined): string {
  return envelope ? `, as ${ENVELOPE_TOOLS[envelope]} prints them` : '';
}

function commented(text: string): string {
  return text
    .trimEnd()
    .split(/\r\n?|\n/)
    .map((line) => `-- ${line}`.trimEnd())
    .join('\n');
}

/** A panel's last statement needs no semicolon until another follows it. */
function terminated(sql: string): string {
  const last = codeTokens(sql).at(-1);
  if (!last || last.text === ';' || last.unfinished) return sql.trim();
  return `${sql.slice(0, last.to)};${sql.slice(last.to)}`.trim();
}

/** One script for Flink's SQL client. SQL cannot hold table data, so that follows as comments. */
export function fiddleSqlFile(fiddle: Fiddle, link?: string): string {
  const parts = [
    link === undefined ? '' : commented(link),
    fiddle.mode === 'batch' ? "SET 'execution.runtime-mode' = 'batch';" : '',
    ...madeChoicesInWords(fiddle).map((choice) => commented(`Run with ${choice}.`)),
    terminated(fiddle.schema),
    terminated(fiddle.query),
    ...Object.entries(fiddle.data).map(([table, csv]) =>
      commented(`Rows of ${table}, as CSV:\n${csv}`),
    ),
    ...messagesByTable(fiddle).map(([table, { text, envelope }]) =>
      commented(`Messages of ${table}${asPrintedBy(envelope)}:\n${text}`),
    ),
  ];
  return `${parts.filter((part) => part !== '').join('\n\n')}\n`;
}
