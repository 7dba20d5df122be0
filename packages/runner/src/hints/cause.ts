import type { Failure } from './failure';

const MAX_MESSAGE_CHARACTERS = 600;
const MAX_DETAIL_CHARACTERS = 8000;

/** Names the option, where the causes under it only repeat its value. */
const BAD_OPTION_VALUE = /^Could not parse value .* for key/;

const NOISE: readonly (readonly [RegExp, string])[] = [
  [/\n\s*at [\w$.<>/]+\(.*/g, ''],
  [/^(?:(?:[a-z]\w*\.)+[\w$]*(?:Exception|Error): |SQL validation failed\. )+/, ''],
  // Flink counts lines within the statement; the error carries the panel's own.
  [/^(?:From line \d+, column \d+ to|At) line \d+, column \d+: /i, ''],
  [/,? at line \d+, column \d+/g, ''],
  [
    /(?:\nWas expecting|\nAvailable f|\nSupported options| The physical plan is|: convention=)[^]*/,
    '',
  ],
  [/(?:`?default_catalog`?\.)?`?default_database`?\.(?=\S)/g, ''],
  [/ within 'default_catalog\.default_database'/, ''],
  [/VARCHAR\(2147483647\)/g, 'STRING'],
  [/,? after : "[^]*/, ''],
  [/ \([\w.]+ and [\w.]+ are in unnamed module.*/, ''],
];

function clip(text: string, length: number): string {
  return text.length > length ? `${text.slice(0, length).replace(/[\ud800-\udbff]$/, '')}…` : text;
}

function rootMessage({ causes }: Failure): string {
  const told = causes.filter(({ message }) => !/^\s*(null)?$/.test(message));
  const root = told.find(({ message }) => BAD_OPTION_VALUE.test(message)) ?? told.at(-1);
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
