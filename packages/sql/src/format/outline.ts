import { isWord, type Token } from '../tokenize';

/** A token of code with the comments around it. */
export interface Leaf extends Token {
  /** Those that begin a line before the token. */
  above: Token[];
  /** Those that follow the token on its line. */
  beside: Token[];
}

/** What lies between two brackets, the marks of a hint, or a CASE and its END. */
export interface Nest {
  open: Leaf;
  children: Node[];
  close: Leaf;
}

export type Node = Leaf | Nest;

/** Deeper than any query, and shallow enough for the call stack. */
const MAX_DEPTH = 100;
const CLOSERS: Readonly<Record<string, string>> = { '(': ')', '[': ']', '/*+': '*/', CASE: 'END' };

export function isNest(node: Node): node is Nest {
  return 'children' in node;
}

export function firstLeaf(node: Node): Leaf {
  return isNest(node) ? node.open : node;
}

export function lastLeaf(node: Node): Leaf {
  return isNest(node) ? node.close : node;
}

/** The keyword or symbol that a node is, in upper case; for a nest, its opening one. */
export function spelling(node: Node | undefined): string {
  return node ? firstLeaf(node).text.toUpperCase() : '';
}

export function lineBreaksBetween(text: string, left: Token, right: Token): number {
  return text.slice(left.to, right.from).match(/\r\n?|\n/g)?.length ?? 0;
}

/** Gives each comment to a token. Those after the last one are left over. */
export function attachComments(text: string, tokens: Token[]): { leaves: Leaf[]; below: Token[] } {
  const leaves: Leaf[] = [];
  let above: Token[] = [];
  tokens.forEach((token, index) => {
    const previous = tokens[index - 1];
    const sameLine =
      previous && above.length === 0 && lineBreaksBetween(text, previous, token) === 0;
    if (token.kind !== 'comment' || token.unfinished) {
      leaves.push({ ...token, above, beside: [] });
      above = [];
    } else if (sameLine) leaves.at(-1)?.beside.push(token);
    else above.push(token);
  });
  return { leaves, below: above };
}

/** Nests a statement's tokens; null if its brackets do not pair up or a token is not SQL. */
export function outline(leaves: Leaf[]): Node[] | null {
  const open: { leaf: Leaf; closer: string; outer: Node[] }[] = [];
  let nodes: Node[] = [];
  for (const [index, leaf] of leaves.entries()) {
    if (leaf.kind === 'invalid' || leaf.unfinished || open.length > MAX_DEPTH) return null;
    const opensType =
      leaf.text === '<' && isWord(leaves[index - 1], 'ARRAY', 'MAP', 'MULTISET', 'ROW');
    const closer = opensType ? '>' : CLOSERS[spelling(leaf)];
    const innermost = open.at(-1);
    if (closer) {
      open.push({ leaf, closer, outer: nodes });
      nodes = [];
    } else if (innermost?.closer === spelling(leaf)) {
      innermost.outer.push({ open: innermost.leaf, children: nodes, close: leaf });
      nodes = innermost.outer;
      open.pop();
    } else if (leaf.text === ')' || leaf.text === ']') return null;
    else nodes.push(leaf);
  }
  return open.length === 0 ? nodes : null;
}
