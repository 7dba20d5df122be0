import type { Message, NullReason } from '@streamfiddle/core/messages';
import type { Change, RowField } from '@streamfiddle/core/tables';
import { quoted } from '../cells/cell-problem';
import { typeOf, type DataType } from '../cells/data-type';
import { jsonAsText, tryParseJson, writeJson, type Json, type JsonObject } from '../cells/json';
import { isJsonFormat, type MessageLayout, type MessagePart } from './layout';
import { member, objectOrNull, payloadOf } from './payload';

type Finding = Omit<NullReason, 'column'>;

function loosely(name: string): string {
  return name.toLowerCase().replace(/[\s_.-]/g, '');
}

function shown(json: Json): string {
  return typeof json === 'string' ? quoted(json) : quoted(writeJson(json)).slice(1, -1);
}

function typeName(type: DataType): string {
  return type.kind === 'DECIMAL' ? `DECIMAL(${type.precision}, ${type.scale})` : type.kind;
}

function whyNull(
  { name, type }: RowField,
  siblings: readonly { name: string }[],
  holder: JsonObject,
  where: string,
): Omit<Finding, 'fields'> {
  const given = member(holder, name);
  if (given === null) return { reason: 'null', message: `The ${where} has null for it.` };
  if (given !== undefined) {
    const message = `The ${where} has ${shown(given)} for it, which Flink did not read as ${typeName(type)}.`;
    return { reason: 'unparseable', message };
  }
  const keys = Object.keys(holder).filter((key) => !siblings.some((each) => each.name === key));
  const near = keys.find((key) => loosely(key) === loosely(name));
  if (near !== undefined) {
    const message = `The ${where} spells it ${quoted(near)}, and Flink matches names exactly, letter case too.`;
    return { reason: 'spelling', message };
  }
  const outer = keys.find((key) => member(holder[key], name) !== undefined);
  const nested = outer === undefined ? '' : ` It has one within ${quoted(outer)}.`;
  return { reason: 'missing', message: `The ${where} has no field ${quoted(name)}.${nested}` };
}

/** `value` is as the engine gives it: a ROW is a list of its fields. */
function findingsIn(
  value: Json,
  field: RowField,
  siblings: readonly { name: string }[],
  holder: JsonObject,
  where: string,
): Finding[] {
  if (value === null) return [{ fields: [], ...whyNull(field, siblings, holder, where) }];
  const { type, name } = field;
  const inner = objectOrNull(member(holder, name));
  if (type.kind !== 'ROW' || !inner) return [];
  const values = Array.isArray(value) ? value : tryParseJson(jsonAsText(value));
  if (!Array.isArray(values)) return [];
  return type.fields.flatMap((each, at) =>
    findingsIn(values[at] ?? null, each, type.fields, inner, where).map((finding) => ({
      ...finding,
      fields: [each.name, ...finding.fields],
    })),
  );
}

function reasonsInPart(
  part: MessagePart,
  where: 'message' | 'key',
  text: string | null,
  rows: readonly Change[],
  { columns, value }: MessageLayout,
  parseError: string | null,
): NullReason[] {
  // Where both hold a column, the value's wins.
  const own = part.fields.filter(
    ({ position }) => part === value || !value.fields.some((each) => each.position === position),
  );
  let json: Json | undefined;
  return rows.flatMap(({ kind, values }, index) =>
    own.flatMap(({ name, position }): NullReason[] => {
      const column = columns[position];
      const cell = values[position] ?? null;
      if (!column || (cell !== null && typeOf(column).kind !== 'ROW')) return [];
      const at = { column: column.name, fields: [] };
      if (text !== null && isJsonFormat(part.format)) {
        json ??= tryParseJson(text) ?? null;
        const holder = payloadOf(json, part.format, kind, part === value ? index : 0);
        const field = { name, type: typeOf(column) };
        const findings = holder ? findingsIn(cell, field, part.fields, holder, where) : [];
        return findings.map((finding) => ({ ...at, ...finding }));
      }
      if (cell !== null) return [];
      if (text === null) return [{ ...at, reason: 'missing', message: `There is no ${where}.` }];
      return parseError === null
        ? [{ ...at, reason: 'null', message: `The ${where} leaves it empty.` }]
        : [{ ...at, reason: 'unparseable', message: `It is empty or was not read: ${parseError}` }];
    }),
  );
}

/**
 * Why each NULL in the exact rows of one message is there. `parseError` is what Flink would have
 * said had it not been told to ignore errors.
 */
export function nullReasons(
  layout: MessageLayout,
  message: Pick<Message, 'key' | 'value'>,
  rows: readonly Change[],
  parseError: string | null,
): NullReason[] {
  const { key, value } = layout;
  if (message.value === null) return [];
  const reasons = [
    ...(key ? reasonsInPart(key, 'key', message.key, rows, layout, parseError) : []),
    ...reasonsInPart(value, 'message', message.value, rows, layout, parseError),
  ];
  // The rows of one message mostly share their reasons.
  const placeOf = ({ column, fields, reason }: NullReason): string =>
    JSON.stringify([column, fields, reason]);
  return [...new Map(reasons.map((reason) => [placeOf(reason), reason])).values()];
}
