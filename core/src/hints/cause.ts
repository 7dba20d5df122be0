import type { Failure } from './failure';

const MAX_MESSAGE_CHARACTERS = 600;
const MAX_DETAIL_CHARACTERS = 8000;

/** Causes that only repeat a value or a plan node; the one around them says what was wrong. */
const BARE_CAUSE = /^(For input string|Error while applying rule|null$)/;

const NOISE: readonly (readonly [RegExp, string])[] = [
  [/\n\s*at [\w$.<>/]+\(.*/g, ''],
  [/^(?:(?:[a-z]\w*\.)+[\w$]*(?:Exception|Error): |SQL validation failed\. )+/, ''],
  // Flink counts lines within the statement; the error carries the panel's own.
  [/^(?:From line \d+, column \d+ to|At) line \d+, column \d+: /i, ''],
  [/,? at line \d+, column \d+/g, ''],
  [
    /\s(?:Was expecting|The physical plan is|Available factory identifiers|Supported options)[^]*/,
    '',
  ],
  [/(?:`?default_catalog`?\.)?`?default_database`?\.(?=\S)/g, ''],
  [/ within 'default_catalog\.default_database'/, ''],
  [/VARCHAR\(2147483647\)/g, 'STRING'],
  [/, after : ""| after : "[^]*/, ''],
];

function clip(text: string, length: number): string {
  return text.length > length ? `${text.slice(0, length).replace(/[\ud800-\udbff]$/, '')}…` : text;
}

function rootMessage({ causes }: Failure): string {
  const told = causes.filter(({ message }) => message.trim() !== '');
  const root = told.findLast(({ message }) => !BARE_CAUSE.test(message)) ?? told.at(-1);
  const last = causes.at(-1);
  if (!root) return last ? `Flink failed with ${last.type} and gave no reason.` : 'Flink failed.';
  // The parser's own words come with no sign that they are about syntax.
  const parsing = causes.some(({ type }) => /^SqlParse/.test(type));
  return parsing
    ? `SQL parse failed. ${root.message.replace('SQL parse failed. ', '')}`
    : root.message;
}

/** The one cause worth reading, in Flink's words, on one line. */
export function usefulCause(failure: Failure): string {
  const cleaned = NOISE.reduce(
    (text, [noise, replacement]) => text.replace(noise, replacement),
    clip(rootMessage(failure), MAX_DETAIL_CHARACTERS),
  );
  return clip(cleaned.replace(/\s+/g, ' ').trim(), MAX_MESSAGE_CHARACTERS);
}

/** Flink's own text: each cause that adds something to the one before it. */
export function causeChain({ causes }: Failure): string {
  const lines = causes
    .filter(({ message }, index) => !message || !causes[index - 1]?.message.includes(message))
    .map(({ type, message }) => {
      // The parser lists each of some hundred tokens that it expected on a line of its own.
      const text = message.replace(/ \.\.\.\n +/g, ', ').replace(/,\s*$/, '');
      return clip(text ? `${type}: ${text}` : type, MAX_DETAIL_CHARACTERS);
    });
  return lines.join('\nCaused by: ');
}
