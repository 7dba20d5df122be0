import type { Operator, WindowShape } from '@streamfiddle/core/trace';
import { callArguments, parseDescription, splitList } from './description';
import { clockOf, columnOrigin, type TextNode } from './text-graph';

const UNIT_MS: Partial<Record<string, number>> = {
  d: 86_400_000,
  h: 3_600_000,
  min: 60_000,
  s: 1000,
  ms: 1,
};
const WINDOW_COLUMN = /\bwindow_(start|end|time)\d*\b/;

/** Reads a length of time as Flink's plans spell it: `10 s`, `-8 h`, or bare milliseconds. */
function parseInterval(text: string | undefined): number | null {
  const [, amount, unit = 'ms'] = /^(-?\d+)(?: (\w+))?$/.exec(text ?? '') ?? [];
  const length = UNIT_MS[unit];
  return amount === undefined || length === undefined ? null : Number(amount) * length;
}

interface WindowTerm {
  shape: WindowShape;
  timeColumn: string | undefined;
  keys: string | undefined;
}

function readTableFunction(text: string): WindowTerm | null {
  const { type, terms } = parseDescription(text);
  const sizeMs = parseInterval(terms.size ?? terms.max_size);
  const strideMs = parseInterval(terms.slide ?? terms.step);
  const gapMs = parseInterval(terms.gap);
  const offsetMs = parseInterval(terms.offset) ?? 0;
  const rest = { timeColumn: terms.time_col, keys: terms['partition keys'] };
  if (type === 'SESSION' && gapMs) return { shape: { kind: 'session', gapMs }, ...rest };
  if (!sizeMs) return null;
  if (type === 'TUMBLE') return { shape: { kind: 'tumble', sizeMs, offsetMs }, ...rest };
  if (!strideMs) return null;
  return type === 'HOP'
    ? { shape: { kind: 'hop', sizeMs, slideMs: strideMs, offsetMs }, ...rest }
    : { shape: { kind: 'cumulate', sizeMs, stepMs: strideMs, offsetMs }, ...rest };
}

/** The older `GROUP BY TUMBLE(...)`, shown as `TumblingGroupWindow('w$, ts, 5000)`. */
function readGroupWindow(text: string): WindowTerm | null {
  const [, timeColumn, ...lengths] = callArguments(text);
  const [sizeMs, slideMs] = lengths.map(parseInterval);
  const rest = { timeColumn, keys: undefined };
  if (!sizeMs) return null;
  if (text.startsWith('Session')) return { shape: { kind: 'session', gapMs: sizeMs }, ...rest };
  return slideMs
    ? { shape: { kind: 'hop', sizeMs, slideMs, offsetMs: 0 }, ...rest }
    : { shape: { kind: 'tumble', sizeMs, offsetMs: 0 }, ...rest };
}

function readTerm({ terms }: TextNode): WindowTerm | null {
  const text = terms.window ?? terms.leftWindow ?? '';
  if (/^(TUMBLE|HOP|CUMULATE|SESSION)\(/.test(text)) return readTableFunction(text);
  return /^\w+GroupWindow\(/.test(text) ? readGroupWindow(text) : null;
}

/** The nearest operator, from this one upstream, that names its window's time column. */
function assignerOf(node: TextNode): TextNode | undefined {
  return readTerm(node)?.timeColumn ? node : node.inputs.map(assignerOf).findLast(Boolean);
}

export function readWindow(node: TextNode, ownKeys: string[]): Partial<Operator> {
  const term = readTerm(node);
  if (!term) return {};
  const assigner = assignerOf(node) ?? node;
  const keys = term.keys === undefined ? ownKeys : splitList(term.keys);
  const keyOrigins = keys
    .map((key) => columnOrigin(node, key))
    .map((origin) => (origin.includes('(') ? null : origin));
  return {
    keys,
    time: clockOf(assigner, readTerm(assigner)?.timeColumn ?? ''),
    window: { shape: term.shape, assigns: assigner === node, keyOrigins },
  };
}

/** What follows a window's own result is meant to be ordinary; only labelled rows can lose theirs. */
function readsLabelledRows(node: TextNode): boolean {
  return node.inputs.some((input) =>
    readTerm(input) ? input.type === 'WindowTableFunction' : readsLabelledRows(input),
  );
}

export function hasLostWindow(node: TextNode, keys: string[]): boolean {
  return keys.some((key) => WINDOW_COLUMN.test(columnOrigin(node, key))) && readsLabelledRows(node);
}
