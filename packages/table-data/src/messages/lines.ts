import type { MessageEnvelope } from '@streamfiddle/core/fiddles';
import type { Message } from '@streamfiddle/core/messages';
import { createConsoleUnwrapper, isConsoleLine } from './console-consumer';
import { unwrapBare, type Unwrapper } from './envelope';
import { isKcatLine, unwrapKcat } from './kcat';

/** What the two tools say of themselves, which is copied from a terminal along with the messages. */
const CHATTER =
  /^(% (Reached end of topic|Auto-selecting) |(\^C)?Processed a total of \d+ messages)/;
const SAMPLED_LINES = 20;

/** A line counts from 1. A problem is a clause, such as "it lacks a tab". */
export type MessageLine =
  { line: number; message: Message; showsKey: boolean } | { line: number; problem: string };

export interface TextLine {
  line: number;
  text: string;
}

/** The lines that hold a message. */
export function messageTexts(text: string, envelope?: MessageEnvelope): TextLine[] {
  const lines: TextLine[] = [];
  text
    .replace(/^\uFEFF/, '')
    .split(/\r?\n/)
    .forEach((each, at) => {
      if (each.trim() === '' || (envelope && CHATTER.test(each))) return;
      lines.push({ line: at + 1, text: each });
    });
  return lines;
}

function unwrapperFor(lines: readonly TextLine[], envelope?: MessageEnvelope): Unwrapper {
  if (envelope === 'console') return createConsoleUnwrapper(lines.map(({ text }) => text));
  return envelope === 'kcat' ? unwrapKcat : unwrapBare;
}

/** Takes any of these lines out of its envelope. */
export function createLineReader(
  lines: readonly TextLine[],
  envelope?: MessageEnvelope,
): (line: TextLine) => MessageLine {
  const unwrap = unwrapperFor(lines, envelope);
  return ({ line, text }) => {
    const found = unwrap(text);
    if ('problem' in found) return { line, problem: found.problem };
    return { line, message: found.message, showsKey: found.showsKey };
  };
}

export function readMessageLines(text: string, envelope?: MessageEnvelope): MessageLine[] {
  const lines = messageTexts(text, envelope);
  return lines.map(createLineReader(lines, envelope));
}

/** The tool whose output most of the first lines are; null for bare messages. */
export function detectEnvelope(text: string): MessageEnvelope | null {
  const sample = messageTexts(text, 'kcat').slice(0, SAMPLED_LINES);
  const most = (test: (line: string) => boolean): boolean =>
    sample.filter((each) => test(each.text)).length * 2 > sample.length;
  if (most(isKcatLine)) return 'kcat';
  return most(isConsoleLine) ? 'console' : null;
}

/** Changes keys, values and headers. Every line keeps its number, and an unchanged one its text. */
export function rewriteMessages(
  text: string,
  envelope: MessageEnvelope | undefined,
  rewrite: (message: Message) => Message,
): string {
  const held = messageTexts(text, envelope);
  const unwrap = unwrapperFor(held, envelope);
  const lines = text.split('\n');
  for (const { line, text: written } of held) {
    const found = unwrap(written);
    if ('problem' in found) continue;
    const before = JSON.stringify(found.message);
    const message = rewrite(found.message);
    if (JSON.stringify(message) === before) continue;
    lines[line - 1] = found.rewrap(message) + (lines[line - 1]?.endsWith('\r') ? '\r' : '');
  }
  return lines.join('\n');
}
