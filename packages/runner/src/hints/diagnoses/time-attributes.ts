import type { Fix } from '@streamfiddle/core/runs';
import type { Table } from '@streamfiddle/core/tables';
import {
  columnElement,
  dottedName,
  isWord,
  matchesAt,
  openingIndex,
  readDeclaration,
  readSelect,
  selectItems,
  tablesRead,
  type Token,
  tokenValue,
  writeIdentifier,
} from '@streamfiddle/sql';
import { type DataType, parseDataType } from '@streamfiddle/table-data/cells';
import { addElement, type Edit, insertAfter, replace, rewrite } from '../edits';
import { spells } from '../respelling';
import { type Advice, phrase, type Diagnosis, says } from '../diagnosis';
import { declarationOf, type PanelDeclaration, type Scene, tableNamed } from '../scene';
import { referenceFor, sourceTables } from '../sources';
import { code } from '../spelling';
import { isTimestamp, typeOrOther } from '../types';

function typeIn(table: Table | undefined, column: string): DataType {
  return typeOrOther(table?.columns.find(({ name }) => name === column));
}

/** Gives a TIMESTAMP column the precision of milliseconds, the finest that a watermark takes. */
function toMilliseconds(table: PanelDeclaration, column: string): Edit[] {
  const [, type, open, precision] = columnElement(table, column) ?? [];
  if (!type || !isWord(type, 'TIMESTAMP', 'TIMESTAMP_LTZ')) return [];
  return [
    open?.text === '(' && precision
      ? replace(table, [precision], '3')
      : insertAfter(table, [type], '(3)'),
  ];
}

/** Declares a timestamp column as the table's event time. */
export function declareWatermark(scene: Scene, table: Table, column: string): Fix | undefined {
  const declaration = declarationOf(scene, table.name);
  const type = typeIn(table, column);
  if (!declaration?.elements.length || !isTimestamp(type)) return undefined;
  const tooFine = type.precision > 3;
  const precision = tooFine ? toMilliseconds(declaration, column) : [];
  if (tooFine && precision.length === 0) return undefined;
  const name = writeIdentifier(column);
  const watermark = `WATERMARK FOR ${name} AS ${name} - INTERVAL '5' SECOND`;
  return {
    label: `Add a watermark for ${column}, 5 s behind${tooFine ? ' and in milliseconds' : ''}`,
    edits: [...precision, ...addElement(scene, declaration, watermark)],
  };
}

/** The stored column behind a name that a view or subquery has merely given it. */
function beforeRenaming(scene: Scene, name: string, stored: (name: string) => boolean): string {
  const items = scene.script.flatMap(({ tokens }) =>
    tokens.flatMap((token, index) =>
      isWord(token, 'SELECT') ? selectItems(tokens, readSelect(tokens, index)) : [],
    ),
  );
  const names = new Set([name]);
  for (const each of names) {
    if (stored(each)) return each;
    const { expression = [] } = items.find(({ alias }) => alias && spells(alias, each)) ?? {};
    const last = dottedName(expression, 0).at(-1);
    if (last && last === expression.at(-1)) names.add(tokenValue(last));
  }
  return name;
}

/** Says why the column that these tokens name is no time attribute. */
export function explainTimeColumn(scene: Scene, place: Token[], scope: readonly Token[]): Advice {
  const [written = '', , qualifier = ''] = place.map(tokenValue).reverse();
  const named = referenceFor(scene, qualifier)?.name;
  const open = openingIndex(
    scope,
    scope.findIndex((token) => token === place[0]),
  );
  // A window function has an input of its own, whatever else the query reads.
  const window = isWord(scope[open - 1], 'DESCRIPTOR')
    ? scope.slice(openingIndex(scope, open - 1), open)
    : [];
  const sources = sourceTables(
    scene,
    tablesRead(window).some(({ name }) => tableNamed(scene, name)) ? window : scope,
  );
  const column = beforeRenaming(scene, written, (each) =>
    sources.some(({ columns }) => columns.some(({ name }) => name === each)),
  );
  const holders = sources.filter(({ columns }) => columns.some(({ name }) => name === column));
  const table =
    holders.find(({ name }) => name === named) ??
    holders.find(({ watermark }) =>
      window.length > 0 ? watermark?.column === column : !watermark,
    ) ??
    holders[0];
  const type = typeIn(table, column);
  if (!table || table.watermark?.column === column) {
    const afterWindow = scene.script.some(({ tokens }) =>
      tokens.some((token) => isWord(token, 'WINDOW_END')),
    );
    const way =
      !table && afterWindow
        ? 'of a window only `window_time` is one'
        : 'a regular join, an aggregate or any calculation makes it a plain timestamp';
    return {
      hint: `${code(written)} is no longer a time attribute by the time it gets here: ${way}.`,
      place,
    };
  }
  if (table.watermark) {
    const declared = table.watermark.column;
    const hint = `Only the column with the watermark is a time attribute, and in ${code(table.name)} that is ${code(declared)}.`;
    const direct =
      column === written &&
      scope === scene.tokens &&
      tablesRead(scope).some(({ name }) => name === table.name);
    return direct
      ? rewrite(scene, place.slice(-1), writeIdentifier(declared), hint)
      : { hint, place };
  }
  if (isTimestamp(type)) {
    return {
      hint: `${code(column)} is a plain timestamp: it becomes a time attribute, by which Flink knows when time has moved on, once ${code(table.name)} declares a WATERMARK for it.`,
      place,
      fix: declareWatermark(scene, table, column),
    };
  }
  return { hint: `${code(column)} is no timestamp: ${computeTimestamp(column, type)}.`, place };
}

function computeTimestamp(column: string, type: DataType): string {
  const name = writeIdentifier(column);
  const call =
    type.kind === 'STRING'
      ? `TO_TIMESTAMP(${name})`
      : type.kind === 'DATE'
        ? `CAST(${name} AS TIMESTAMP(3))`
        : `TO_TIMESTAMP_LTZ(${name}, 3)`;
  return `add a column such as ${code(`event_time AS ${call}`)} to the table, and declare the WATERMARK for that`;
}

/** The columns that windows and patterns in these tokens take their time from. */
function timeColumns(tokens: readonly Token[]): Token[][] {
  return tokens.flatMap((token, index) => {
    const call =
      isWord(token, 'DESCRIPTOR', 'TUMBLE', 'HOP', 'SESSION', 'CURRENT_WATERMARK') &&
      tokens[index + 1]?.text === '(';
    const ordering =
      matchesAt(tokens, index, 'ORDER', 'BY') &&
      isWord(tokens[openingIndex(tokens, index) - 1], 'OVER', 'MATCH_RECOGNIZE', 'AS');
    const column = call || ordering ? dottedName(tokens, index + 2) : [];
    return column.length > 0 && tokens[index + 2 + column.length]?.text !== '=>' ? [column] : [];
  });
}

function notTimeAttribute(scene: Scene): Advice {
  const views = tablesRead(scene.tokens).flatMap(({ name }) => declarationOf(scene, name) ?? []);
  for (const view of [undefined, ...views]) {
    const scope = view?.tokens ?? scene.tokens;
    const declared = new Set(sourceTables(scene, scope).map(({ watermark }) => watermark?.column));
    const columns = timeColumns(scope);
    const isDeclared = (column: Token[]): boolean =>
      column.slice(-1).some((name) => declared.has(tokenValue(name)));
    const column = columns.find((each) => !isDeclared(each)) ?? columns[0];
    if (!column) continue;
    const advice = explainTimeColumn(scene, column, scope);
    return view ? { ...advice, panel: view.panel } : advice;
  }
  return {
    hint: 'This needs a time attribute: a column with a WATERMARK, or one declared AS PROCTIME().',
  };
}

function badWatermarkColumn(scene: Scene, typeText: string): Advice | null {
  const type = parseDataType(typeText);
  const declaration = readDeclaration(scene.tokens);
  const name = scene.tokens.find((_, index) =>
    matchesAt(scene.tokens, index - 2, 'WATERMARK', 'FOR'),
  );
  if (!name) return null;
  const column = tokenValue(name);
  if (!isTimestamp(type)) {
    return {
      hint: `A watermark needs a timestamp: ${computeTimestamp(column, type)}.`,
      place: [name],
    };
  }
  const edits = declaration ? toMilliseconds({ ...declaration, panel: scene.panel }, column) : [];
  return {
    hint: `Event time counts in milliseconds, so ${code(column)} must be TIMESTAMP(3); a bare TIMESTAMP has six decimal places.`,
    place: (declaration && columnElement(declaration, column)) ?? [name],
    fix: edits.length > 0 ? { label: 'Use milliseconds', edits } : undefined,
  };
}

function severalRowtimes({ tokens }: Scene, columns: string): Advice {
  return {
    hint: `A written row has one event time, but this has several (${columns}): CAST all but one AS TIMESTAMP(3).`,
    place: phrase(tokens, 'SELECT'),
  };
}

export const TIME_ATTRIBUTE_DIAGNOSES: Diagnosis[] = [
  {
    when: /requires the timecol|can only be defined over a time attribute|Non-time attribute sort|either rowtime or proctime for order by|not a time attribute|must be a rowtime attribute|Unmaterialized BinaryRawValueData|not defined on a time attribute|Cannot apply '\$(?:TUMBLE|HOP|SESSION)'/,
    advise: notTimeAttribute,
  },
  { when: /for watermark definition.*time field type is (.*)/, advise: badWatermarkColumn },
  {
    when: /Cannot apply '-' to arguments of type '<(VARCHAR|BIGINT|INTEGER)\S* - <INTERVAL/,
    advise: badWatermarkColumn,
  },
  says(
    /watermark can not be defined for a processing-time/,
    'Processing time needs no watermark, since the clock moves it on: leave this out.',
    'WATERMARK FOR',
  ),
  { when: /more than one rowtime attribute column \[(.*?)\]/, advise: severalRowtimes },
  says(
    /same rowtime types?/,
    'One side keeps time as TIMESTAMP, a wall-clock reading, and the other as TIMESTAMP_LTZ, a moment: declare both time columns with the same type.',
    'FOR SYSTEM_TIME AS OF',
    'BETWEEN',
    'JOIN',
  ),
  says(
    /Rowtime attributes must not be in the input rows of a regular join/,
    'A regular join cannot pass event time on: CAST the time column AS TIMESTAMP(3) first, or bound the join by time.',
    'JOIN',
  ),
];
