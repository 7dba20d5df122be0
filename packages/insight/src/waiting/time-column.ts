import {
  isCall,
  literalOf,
  withoutCasts,
  withoutFactors,
  type Cell,
  type Expression,
  type LogicalType,
  type Table,
} from '@streamfiddle/core/tables';
import {
  formatEventTime,
  formatExactEventTime,
  parseEventTime,
  type TimeSource,
  type TraceInput,
} from '@streamfiddle/core/trace';
import {
  isInteger,
  isJsonObject,
  isNumeric,
  tryParseJson,
  typeOf,
  writeJson,
  type Json,
} from '@streamfiddle/table-data/cells';
import { formatTime } from '@streamfiddle/table-data/generator';

/** A formula turned inside out: the value that it starts from, and how that spells a time. */
type Reading = Pick<TimeSource, 'perSecond' | 'pattern' | 'wallClock'> & { value: Expression };

function undo(formula: Expression): Reading {
  const value = withoutCasts(formula);
  const plain = { value, perSecond: null, pattern: null, wallClock: false };
  const [first, second] = value.is === 'call' ? value.operands : [];
  if (!first) return plain;
  const epoch = (perSecond: number): Reading => {
    const { inner, factor } = withoutFactors(first);
    return { ...plain, value: inner, perSecond: Number((perSecond / factor).toPrecision(12)) };
  };
  const byPattern = second?.is === 'literal' && second.type === 'STRING';
  if (isCall(value, 'FROM_UNIXTIME')) return { ...epoch(1), wallClock: true };
  if (isCall(value, 'TO_TIMESTAMP_LTZ') && !byPattern)
    return epoch(10 ** Number(literalOf(second) ?? 3));
  if (!isCall(value, 'TO_TIMESTAMP', 'TO_TIMESTAMP_LTZ') || value.operands.length > 2) return plain;
  const inner = undo(first);
  return inner.perSecond === null ? { ...inner, pattern: literalOf(second) } : inner;
}

function typeAt(
  columns: TraceInput['columns'],
  [name, ...fields]: string[],
): LogicalType | undefined {
  const column = columns.find((each) => each.name === name);
  return fields.reduce(
    (type, field) =>
      type?.kind === 'ROW' ? type.fields.find((it) => it.name === field)?.type : undefined,
    column && typeOf(column),
  );
}

function digitsOf(type: LogicalType | undefined): number {
  return type?.kind === 'TIMESTAMP' || type?.kind === 'TIMESTAMP_LTZ'
    ? Math.min(3, type.precision)
    : 3;
}

/** Null for a table with no event time, or one that is computed in a way that cannot be undone. */
export function timeSourceOf({ name, columns, watermark }: Table): TimeSource | null {
  const time = columns.find((column) => column.name === watermark?.column);
  if (!time) return null;
  const own: Expression = { is: 'column', table: name, path: [time.name] };
  const formula = time.origin === 'computed' ? time.formula : own;
  const { value, ...reading } = undo(formula ?? { is: 'unknown' });
  const [column, ...fields] = value.is === 'column' ? value.path : [];
  const stored = column === undefined ? undefined : typeAt(columns, [column, ...fields]);
  if (column === undefined || !stored) return null;
  // TO_TIMESTAMP_LTZ reads text as a timestamp, unless a CAST has made a number of it.
  const [argument] = isCall(formula, 'TO_TIMESTAMP_LTZ') ? formula.operands : [];
  const perSecond = argument?.is === 'column' && !isNumeric(stored) ? null : reading.perSecond;
  const letters = reading.pattern?.replace(/'[^']*'/g, '');
  if (letters !== undefined && !letters.includes('s')) return null;
  const digits = Math.min(
    digitsOf(typeOf(time)),
    digitsOf(stored),
    letters?.replace(/[^S]/g, '').length ?? 3,
  );
  const unitMs = perSecond !== null && isInteger(stored) ? 1000 / perSecond : 1;
  const resolutionMs = reading.wallClock ? 1000 : Math.max(unitMs, 10 ** (3 - digits));
  return { column, fields, ...reading, perSecond, resolutionMs };
}

/** The smallest difference between two event times of a table. */
export function timeResolutionMs(table: Table | undefined): number {
  const time = table?.columns.find(({ name }) => name === table.watermark?.column);
  if (!table || !time) return 1;
  return timeSourceOf(table)?.resolutionMs ?? 10 ** (3 - digitsOf(typeOf(time)));
}

function spell(time: number, source: TimeSource, input: TraceInput): string {
  const { column, fields, perSecond, pattern, wallClock } = source;
  if (perSecond !== null) {
    const epoch = wallClock ? parseEventTime(formatEventTime(time), input.sessionZone) : time;
    return String(((epoch ?? time) * perSecond) / 1000);
  }
  const shown = formatEventTime(time, input.timeZone);
  if (pattern !== null) return formatTime(parseEventTime(shown) ?? time, pattern);
  const instant = typeAt(input.columns, [column, ...fields])?.kind === 'TIMESTAMP_LTZ';
  return instant ? formatExactEventTime(time, input.timeZone) : shown;
}

function withField(row: Json | undefined, [field, ...deeper]: string[], text: string): Json {
  if (field === undefined) return text;
  const members = row !== undefined && isJsonObject(row) ? row : {};
  return { ...members, [field]: withField(members[field], deeper, text) };
}

/** A copy of a row with another event time; null where the input's time cannot be set. */
export function withEventTime(
  input: TraceInput,
  values: readonly Cell[],
  time: number,
): Cell[] | null {
  const source = input.timeSource;
  if (!source) return null;
  const text = spell(time, source, input);
  return input.columns.map(({ name }, index) => {
    const cell = values[index] ?? null;
    if (name !== source.column) return cell;
    if (source.fields.length === 0) return text;
    return writeJson(withField(tryParseJson(cell ?? '{}'), source.fields, text));
  });
}
