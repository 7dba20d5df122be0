import { timeSourceOf } from '@streamfiddle/insight/waiting';
import { closingIndex, isWord, splitList, type Token } from '@streamfiddle/sql';
import type { Advice } from '../diagnosis';
import { insertAfter, replace, type Edit } from '../edits';
import { declarationOf, type PanelDeclaration, type Scene } from '../scene';
import { code } from '../spelling';

/** The years 2001 to 2096 in epoch milliseconds. As seconds, they lie beyond the year 9999. */
const MILLISECONDS = /(?<![\d.])[1-3]\d{12}(?!\d)/;

/** The edit that makes a conversion from seconds take milliseconds. */
function toMilliseconds(table: PanelDeclaration, call: Token[]): Edit | null {
  const [value = [], precision = []] = splitList(call.slice(2, -1));
  if (isWord(call[0], 'FROM_UNIXTIME')) {
    return value.length === 1 ? insertAfter(table, value, ' / 1000') : null;
  }
  return precision.length === 1 && precision[0]?.text === '0'
    ? replace(table, precision, '3')
    : null;
}

/** For an event time that came out NULL, where its table holds a number too large. */
export function millisecondsAsSeconds(scene: Scene): Advice | null {
  const { fiddle } = scene;
  for (const table of scene.tables) {
    const source = timeSourceOf(table);
    const declared = declarationOf(scene, table.name);
    const input = fiddle.data[table.name] ?? fiddle.messages?.[table.name];
    const [number] = MILLISECONDS.exec(input ?? `${fiddle.schema}\n${fiddle.query}`) ?? [];
    if (source?.perSecond !== 1 || !declared || number === undefined) continue;
    const name = source.wallClock ? 'FROM_UNIXTIME' : 'TO_TIMESTAMP_LTZ';
    const { tokens, panel } = declared;
    const calls = tokens.flatMap((token, at) =>
      isWord(token, name) ? [tokens.slice(at, closingIndex(tokens, at + 1) + 1)] : [],
    );
    const place = calls.length === 1 ? calls[0] : undefined;
    const edit = place && toMilliseconds(declared, place);
    const takes = source.wallClock ? 'takes seconds' : 'with precision 0 takes seconds';
    return {
      hint: `${code(name)} ${takes}, but ${code(source.column)} seems to hold milliseconds, such as ${number}, which as seconds are no valid date.`,
      ...(place && { place, panel }),
      ...(edit && { fix: { label: 'Read it as milliseconds', edits: [edit] } }),
    };
  }
  return null;
}
