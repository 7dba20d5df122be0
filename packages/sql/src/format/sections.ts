import { isName } from '../quoting';
import { firstLeaf, type Node, spelling } from './outline';

/** A run of nodes that begins with its keywords, of which there may be none. */
export interface Section {
  keywords: Node[];
  body: Node[];
}

/** Matched against the words from a node on; the group holds the section's keywords. */
type Openers = RegExp;

export const QUERY_CLAUSES: Openers =
  /^(SELECT(?: DISTINCT| ALL)?|FROM|WHERE|GROUP BY|HAVING|WINDOW|QUALIFY|ORDER BY|LIMIT|FETCH|INSERT|VALUES|ON CONFLICT|MATCH_RECOGNIZE|(?:UNION|INTERSECT|EXCEPT)(?: ALL| DISTINCT)?|(?:NATURAL )?(?:(?:LEFT|RIGHT|FULL)(?: OUTER)? |INNER |CROSS )?JOIN|WITH(?= name (?:AS|\()))(?: |$)/;
export const WINDOW_CLAUSES: Openers = /^(PARTITION BY|ORDER BY|ROWS|RANGE)(?: |$)/;
export const MATCH_CLAUSES: Openers =
  /^(PARTITION BY|ORDER BY|MEASURES|ONE ROW|ALL ROWS|AFTER MATCH|PATTERN|SUBSET|DEFINE)(?: |$)/;
export const CASE_BRANCHES: Openers = /^(WHEN|ELSE)(?: |$)/;

const LONGEST_OPENER = 4;

function wordsFrom(nodes: Node[], index: number): string {
  const words = nodes.slice(index, index + LONGEST_OPENER).map(spelling);
  const next = nodes[index + 1];
  if (words[0] === 'WITH' && next && isName(firstLeaf(next))) words[1] = 'name';
  return words.join(' ');
}

export function splitSections(nodes: Node[], openers: Openers): Section[] {
  const sections: Section[] = [];
  for (let index = 0; index < nodes.length;) {
    const continues = /^(\.|IS DISTINCT|NOT DISTINCT)$/.test(
      spelling(nodes[index - 1]) === 'DISTINCT'
        ? `${spelling(nodes[index - 2])} DISTINCT`
        : spelling(nodes[index - 1]),
    );
    const length = continues
      ? 0
      : (openers.exec(wordsFrom(nodes, index))?.[1]?.split(' ').length ?? 0);
    if (length > 0 || sections.length === 0) {
      sections.push({ keywords: nodes.slice(index, index + length), body: [] });
    }
    if (length === 0) sections.at(-1)?.body.push(...nodes.slice(index, index + 1));
    index += Math.max(length, 1);
  }
  return sections;
}

/** The items of a list, each with the comma that follows it. */
export function splitAfterCommas(nodes: Node[]): Node[][] {
  const items: Node[][] = [];
  nodes.forEach((node, index) => {
    if (index === 0 || spelling(nodes[index - 1]) === ',') items.push([]);
    items.at(-1)?.push(node);
  });
  return items;
}

/** The terms of a condition, each with the AND or OR that comes before it. */
export function splitTerms(nodes: Node[]): Node[][] {
  const terms: Node[][] = [];
  let between = false;
  nodes.forEach((node, index) => {
    const word = spelling(node);
    const replaces = word === 'OR' && /^(REPLACE|ALTER)$/.test(spelling(nodes[index + 1]));
    if (index === 0 || (word === 'OR' && !replaces) || (word === 'AND' && !between)) terms.push([]);
    if (word === 'BETWEEN' || word === 'AND') between = word === 'BETWEEN';
    terms.at(-1)?.push(node);
  });
  return terms;
}
