/** Text with places where it may break, after Wadler's pretty printer. */
export type Layout = Measure &
  (
    | { kind: 'text'; text: string }
    /** A comment that ends its line; with `ownLine` it also begins it. */
    | { kind: 'comment'; text: string; ownLine: boolean }
    /** A line break where its group is broken, else `flat`. */
    | { kind: 'break'; flat: string; blank: boolean }
    | { kind: 'sequence' | 'indent' | 'group'; parts: Layout[] }
  );

interface Measure {
  /** On one line, not counting comments at either end. Infinite if it cannot be on one. */
  width: number;
  /** Up to the first place where it may break; null if there is none. */
  head: number | null;
  opensLine: boolean;
  closesLine: boolean;
}

const PLAIN = { head: null, opensLine: false, closesLine: false };
const INDENT = '  ';

export function text(value: string): Layout {
  return { kind: 'text', text: value, width: value.length, ...PLAIN };
}

export function comment(value: string, ownLine: boolean): Layout {
  const measure = { width: 0, head: 0, opensLine: ownLine, closesLine: !ownLine };
  return { kind: 'comment', text: value, ownLine, ...measure };
}

function lineBreak(flat: string, width: number, blank = false): Layout {
  return { kind: 'break', flat, blank, ...PLAIN, width, head: 0 };
}

export const SPACE = text(' ');
export const SPACE_OR_BREAK = lineBreak(' ', 1);
export const NOTHING_OR_BREAK = lineBreak('', 0);
export const BREAK = lineBreak('', Infinity);
export const BLANK_LINE = lineBreak('', Infinity, true);

function combine(kind: 'sequence' | 'indent' | 'group', parts: Layout[]): Layout {
  let width = 0;
  let head: number | null = null;
  let opensLine = false;
  let closesLine = false;
  for (const part of parts) {
    const splitByComment = (part.opensLine && width > 0) || (closesLine && part.width > 0);
    if (part.head !== null) head ??= width + part.head;
    opensLine ||= part.opensLine;
    closesLine ||= part.closesLine;
    width = splitByComment ? Infinity : width + part.width;
  }
  return { kind, parts, width, head, opensLine, closesLine };
}

export const sequence = (parts: Layout[]): Layout => combine('sequence', parts);
export const indent = (parts: Layout[]): Layout => combine('indent', parts);
/** On one line if that fits; otherwise every break that is directly inside it is taken. */
export const group = (parts: Layout[]): Layout => combine('group', parts);

export function join(parts: Layout[], separator: Layout): Layout[] {
  return parts.flatMap((part, index) => (index === 0 ? [part] : [separator, part]));
}

/** For each part, the width of what must follow it on its line. */
function tails(parts: Layout[], after: number): number[] {
  const widths: number[] = [];
  parts.reduceRight((tail, part, index) => {
    widths[index] = tail;
    return part.head ?? part.width + tail;
  }, after);
  return widths;
}

export function render(layout: Layout, lineWidth: number): string {
  const pieces: string[] = [];
  let column = 0;
  /** White space waits until text follows it, so that no line ends in any. */
  let pending = { breaks: 0, space: false };

  function write(value: string, depth: number): void {
    if (pending.breaks > 0 && pieces.length > 0) pieces.push('\n'.repeat(pending.breaks));
    const gap = pending.breaks > 0 ? INDENT.repeat(depth) : pending.space ? ' ' : '';
    pieces.push(gap, value);
    column = (pending.breaks > 0 ? 0 : column) + gap.length + value.length;
    pending = { breaks: 0, space: false };
  }

  function visit(node: Layout, depth: number, flat: boolean, tail: number): void {
    if (node.kind === 'text') {
      if (node.text === ' ') pending.space = true;
      else write(node.text, depth);
    } else if (node.kind === 'comment') {
      if (node.ownLine) pending.breaks ||= 1;
      else pending.space = true;
      write(node.text, depth);
      pending.breaks = 1;
    } else if (node.kind === 'break') {
      if (!flat) pending.breaks = Math.max(pending.breaks, node.blank ? 2 : 1);
      else if (node.flat) pending.space = true;
    } else {
      const start =
        pending.breaks > 0 || node.opensLine
          ? INDENT.length * depth
          : column + Number(pending.space);
      const fits = flat || (node.kind === 'group' && start + node.width + tail <= lineWidth);
      const inner = node.kind === 'indent' ? depth + 1 : depth;
      const after = tails(node.parts, tail);
      node.parts.forEach((part, index) => visit(part, inner, fits, after[index] ?? 0));
    }
  }

  visit(layout, 0, false, 0);
  return pieces.join('');
}
