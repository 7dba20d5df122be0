import {
  clauseItems,
  dottedName,
  isWord,
  type Select,
  selectAround,
  selectItems,
  type Token,
  tokenValue,
} from '@streamfiddle/sql';
import { gapBefore, insertAfter, replace } from '../edits';
import { type Advice, phrase, type Diagnosis, says } from '../diagnosis';
import { type Scene, textOf } from '../scene';
import { code } from '../spelling';

function columnOf(expression: readonly Token[]): string | undefined {
  const last = expression.at(-1);
  return last && dottedName(expression, 0).length === expression.length
    ? tokenValue(last)
    : undefined;
}

function groupedByPosition(scene: Scene, select: Select): Advice | null {
  const items = selectItems(scene.tokens, select);
  // A star stands for several columns, so the positions after it are not those of the text.
  if (items.some(({ expression }) => expression.at(-1)?.text === '*')) return null;
  const edits = clauseItems(scene.tokens, select.GROUP).flatMap((key) => {
    const item = key.length === 1 ? items[Number(key[0]?.text) - 1] : undefined;
    return item ? [replace(scene, key, textOf(scene, item.expression))] : [];
  });
  if (edits.length === 0) return null;
  return {
    hint: 'Flink reads a number in GROUP BY as a constant, not as the position of a column.',
    fix: { label: 'Name the columns', edits },
  };
}

function readsWindow(tokens: readonly Token[], { FROM }: Select): boolean {
  const from = FROM ? tokens.slice(FROM.start, FROM.end) : [];
  return phrase(from, 'DESCRIPTOR') !== undefined && phrase(from, 'SELECT') === undefined;
}

function notGrouped(scene: Scene, name: string): Advice | null {
  const { tokens, at, marked } = scene;
  const select = selectAround(tokens, at);
  const hint = `Each group gives one row, so ${code(name)} must be in GROUP BY or inside an aggregate such as ${code(`MAX(${name})`)}.`;
  const before = select?.WHERE ?? select?.FROM;
  if (!select || !before || columnOf(marked) === undefined) return { hint };
  const byPosition = groupedByPosition(scene, select);
  if (byPosition) return byPosition;
  const groups = clauseItems(tokens, select.GROUP);
  // A column beside these would be in every grouping set, and a position is not read as a key.
  const intricate = groups.some(
    ([first]) =>
      isWord(first, 'CUBE', 'GROUPING', 'ROLLUP') ||
      first?.text === '(' ||
      first?.kind === 'number',
  );
  if (intricate) return { hint };
  const grouped = new Set(groups.map(columnOf));
  const selected = selectItems(tokens, select).map(({ expression }) => expression);
  // Any other column, as in HAVING or within an expression, would split the groups unseen.
  if (!selected.some((item) => columnOf(item) === columnOf(marked))) return { hint };
  const missing = selected.filter((item) => {
    const column = columnOf(item);
    return column !== undefined && !grouped.has(column) && grouped.add(column);
  });
  if (missing.length === 0) return { hint };
  const keys = missing.map((item) => textOf(scene, item));
  // With one bound of a window only, Flink would plan an ordinary grouping, which never closes.
  const bound = keys.find((key) => /\bwindow_(start|end)$/.test(key));
  const absent = ['window_start', 'window_end'].find((each) => !grouped.has(each));
  if (bound && absent && readsWindow(tokens, select))
    keys.push(bound.replace(/window_\w+$/, absent));
  const list = keys.join(', ');
  const gap = gapBefore(scene.fiddle[scene.panel], tokens[before.keyword]);
  const edit = select.GROUP
    ? insertAfter(scene, tokens.slice(0, select.GROUP.end), `, ${list}`)
    : insertAfter(scene, tokens.slice(0, before.end), `${gap}GROUP BY ${list}`);
  return { hint, fix: { label: `Group by ${list}${select.GROUP ? ' too' : ''}`, edits: [edit] } };
}

export const GROUPING_DIAGNOSES: Diagnosis[] = [
  { when: /Expression '(.+?)' is not being grouped/, advise: notGrouped },
  says(
    /Windowed aggregate expression is illegal in (?:WHERE|HAVING)/,
    'An OVER result does not exist yet in this clause: select it in a subquery and filter outside that.',
  ),
  says(
    /Aggregate expression is illegal in WHERE/,
    'WHERE picks rows before they are grouped, so a condition on an aggregate goes in HAVING, after GROUP BY.',
  ),
  says(
    /must not contain a WITHIN GROUP/,
    'Flink cannot order the values within an aggregate; to sort them, use `ARRAY_SORT(ARRAY_AGG(value))`.',
    'WITHIN GROUP',
  ),
  says(
    /Aggregate expressions cannot be nested/,
    'Work out the inner aggregate in a subquery, and the outer one over its rows.',
  ),
  says(
    /must have matching call to group function/,
    'Give this function exactly the arguments of the window in GROUP BY.',
  ),
];
