import type { TextEdit } from '../text-edits';
import { isWord, matchesAt, type Token, tokenize } from '../tokenize';
import { BLANK_LINE, BREAK, indent, type Layout, render, sequence } from './layout';
import { attachComments, type Leaf, lineBreaksBetween, outline } from './outline';
import { StatementLayout } from './statement-layout';

const LINE_WIDTH = 80;

/** A statement with its semicolon, or the opening of a statement set. */
interface Piece {
  leaves: Leaf[];
  inSet: boolean;
}

function splitPieces(leaves: Leaf[]): Piece[] {
  const pieces: Piece[] = [];
  let inSet = false;
  let ended = true;
  leaves.forEach((leaf, index) => {
    if (ended) {
      inSet &&= !isWord(leaf, 'END');
      pieces.push({ leaves: [], inSet });
    }
    pieces.at(-1)?.leaves.push(leaf);
    const opensSet = matchesAt(leaves, index - 2, 'STATEMENT', 'SET', 'BEGIN');
    inSet ||= opensSet || matchesAt(leaves, index - 3, 'BEGIN', 'STATEMENT', 'SET', ';');
    ended = opensSet || leaf.text === ';';
  });
  return pieces;
}

/** A statement without the comments above it. */
function layOutPiece(script: string, layout: StatementLayout, piece: Leaf[]): Layout {
  const leaves = piece.map((leaf, index) => (index === 0 ? { ...leaf, above: [] } : leaf));
  const [first, last] = [leaves[0], leaves.at(-1)];
  if (!first || !last) return sequence([]);
  const end = last.text === ';' ? [layout.leaf(last)] : [];
  const nodes = outline(leaves.slice(0, leaves.length - end.length));
  if (nodes) return sequence([layout.statement(nodes), ...end]);
  // What cannot be outlined is still being written, or is not Flink SQL: it stays as it is.
  return layout.leaf({ ...first, text: script.slice(first.from, last.to), beside: last.beside });
}

function layOutScript(script: string): Layout {
  const layout = new StatementLayout(script);
  const { leaves, below } = attachComments(script, tokenize(script));
  const parts: Layout[] = [];
  let previous: { end: Token; inSet: boolean; short: boolean } | undefined;
  /** A blank line, unless the two may stay together and the author had them so. */
  const separate = (start: Token | undefined, together: boolean): void => {
    if (!previous || !start) return;
    parts.push(together && lineBreaksBetween(script, previous.end, start) < 2 ? BREAK : BLANK_LINE);
  };
  for (const { leaves: piece, inSet } of splitPieces(leaves)) {
    const [first, last] = [piece[0], piece.at(-1)];
    if (!first || !last) continue;
    const statement = layOutPiece(script, layout, piece);
    const short = statement.width <= LINE_WIDTH && !isWord(first, 'BEGIN', 'END', 'EXECUTE');
    separate(first.above[0] ?? first, inSet !== previous?.inSet || (short && previous.short));
    const lines = [...layout.commentLines(first.above, first), statement];
    parts.push(inSet ? indent(lines) : sequence(lines));
    previous = { end: last.beside.at(-1) ?? last, inSet, short };
  }
  separate(below[0], true);
  return sequence([...parts, ...layout.commentLines(below, undefined)]);
}

/**
 * The edits that lay a script out. They touch only white space, so cursors and other people's
 * typing keep their places. There are none if the new layout would be read as other tokens.
 */
export function formatEdits(script: string): TextEdit[] {
  const formatted = render(layOutScript(script), LINE_WIDTH);
  const [before, after] = [tokenize(script), tokenize(formatted)];
  if (
    before.length !== after.length ||
    before.some(({ text }, index) => text !== after[index]?.text)
  ) {
    return [];
  }
  const edits = before.map((token, index) => ({
    from: before[index - 1]?.to ?? 0,
    to: token.from,
    insert: formatted.slice(after[index - 1]?.to ?? 0, after[index]?.from),
  }));
  const end = before.at(-1)?.to ?? 0;
  edits.push({
    from: end,
    to: script.length,
    insert: end > 0 && script.slice(end).includes('\n') ? '\n' : '',
  });
  return edits.filter(({ from, to, insert }) => script.slice(from, to) !== insert);
}
