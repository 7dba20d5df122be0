import { applyEdits, type TextEdit } from '@streamfiddle/sql';
import { isAlias, isCollection, isScalar, parse, Scalar } from 'yaml';
import type { Mistake } from './place';
import { plainText } from './read-test-file';
import type { Path } from './test-file';
import { YamlTree, type Written } from './yaml-tree';

export interface NewRows {
  path: Path;
  csv: string;
}

function lineEnd(text: string, offset: number): number {
  const end = text.indexOf('\n', offset);
  return end < 0 ? text.length : end;
}

function quoted(csv: string): string {
  return JSON.stringify(csv).replace(
    /[\u007f-\u009f\u2028\u2029\ufeff]/g,
    (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
}

/** Whether a plain `|` block gives this very text back. */
function fitsBlock(csv: string): boolean {
  if (/^\s|[^\P{Cc}\n\t]|\uFEFF/u.test(csv)) return false;
  return parse(`|\n${csv.replace(/^(?=.)/gm, '  ')}`) === csv;
}

function editOf(text: string, tree: YamlTree, { path, csv }: NewRows): TextEdit | null {
  const trail = tree.trail(path);
  const { key, node } = trail.at(-1) as Written;
  const isShared = (each: Written, depth: number): boolean => {
    const [from = 0, to = 0] = trail[depth - 1]?.node?.range ?? [0, text.length];
    const [start = from] = (each.key ?? each.node)?.range ?? [];
    const isMerged = start < from || start > to;
    return isMerged || (isAlias(each.node) ? depth < path.length : Boolean(each.node?.anchor));
  };
  if (!key || !node || trail.some(isShared)) return null;
  const [from, to] = node.range;
  const space = text[from - 1] === ':' ? ' ' : '';
  const isBlock =
    isScalar(node) && (node.type === Scalar.BLOCK_LITERAL || node.type === Scalar.BLOCK_FOLDED);
  // A comment may follow a block's |, or any other value.
  const rest = text.slice(isBlock ? from : to, lineEnd(text, isBlock ? from : to));
  const comment = /\s*#.*/.exec(rest)?.[0].replace(/^#/, ' #') ?? '';
  const end = isBlock ? from + text.slice(from, to).trimEnd().length : lineEnd(text, to);
  if (trail.some(({ node: each }) => isCollection(each) && each.flow)) {
    return { from, to, insert: space + quoted(csv) };
  }
  if (!fitsBlock(csv)) return { from, to: end, insert: space + quoted(csv) + comment };
  const indent = ' '.repeat(tree.placeAt(key.range[0]).column + 1);
  const kept = isBlock ? /\n( *)\S/.exec(text.slice(from, to))?.[1] : undefined;
  const lines = csv.slice(0, -1).replace(/^(?=.)/gm, kept ?? indent);
  return { from, to: end, insert: `${space}|${comment}\n${lines}` };
}

/** Puts new rows in place of some expectations, and leaves every other character as it is. */
export function updateTestFile(
  file: string,
  written: string,
  updates: readonly NewRows[],
): { updated: string; refused: Map<NewRows, Mistake> } {
  const text = plainText(written);
  const tree = new YamlTree(file, text);
  const refused = new Map<NewRows, Mistake>();
  const refuse = (update: NewRows, message: string): void =>
    void refused.set(update, { place: tree.placeOf(update.path, 'key'), message });
  const edited = (those: readonly NewRows[]): string => {
    const edits = those.flatMap((update) => editOf(text, tree, update) ?? []);
    return applyEdits(
      text,
      edits.sort((a, b) => a.from - b.from),
    ).replace(/(?<!\n)$/, '\n');
  };
  for (const update of updates.filter((each) => !editOf(text, tree, each))) {
    refuse(update, 'An anchor shares these rows with other tests.');
  }
  const reread = new YamlTree(file, edited(updates));
  for (const update of updates) {
    if (refused.has(update) || reread.at(update.path).value === update.csv) continue;
    refuse(update, 'What follows would become a part of the rows. Indent it less.');
  }
  return { updated: edited(updates.filter((update) => !refused.has(update))), refused };
}
