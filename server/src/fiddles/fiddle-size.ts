import type { Fiddle } from '@streamfiddle/core/fiddles';
import type { Limits } from '@streamfiddle/core/limits';
import { Refusal } from '../http/refusal';

function tooLarge(what: string, size: number, limit: number, unit: string): Refusal {
  const figure = (count: number): string => count.toLocaleString('en');
  return new Refusal(
    413,
    'TOO_LARGE',
    `The ${what} has ${figure(size)} ${unit}; the limit is ${figure(limit)}.`,
  );
}

function assertOneInputEach({ data, messages = {} }: Fiddle): void {
  const both = Object.keys(messages).find((table) => Object.hasOwn(data, table));
  if (both === undefined) return;
  const message = `The table ${both} has both data and messages. Give it one or the other.`;
  throw new Refusal(400, 'BAD_REQUEST', message);
}

/** Refuses a fiddle that is over a limit, and names the limit; or that gives a table two inputs. */
export function assertFiddleFits(fiddle: Fiddle, limits: Limits): void {
  for (const panel of ['schema', 'query'] as const) {
    const { length } = fiddle[panel];
    if (length > limits.panelCharacters)
      throw tooLarge(panel, length, limits.panelCharacters, 'characters');
  }
  const sum = (texts: string[]): number =>
    texts.reduce((bytes, text) => bytes + Buffer.byteLength(text), 0);
  const { data, messages = {}, messageEnvelope = {} } = fiddle;
  const messageBytes = sum(Object.values(messages));
  const bytes = sum(Object.values(data)) + messageBytes;
  const what = messageBytes > 0 ? 'table data, with the messages,' : 'table data';
  if (bytes > limits.tableDataBytes) throw tooLarge(what, bytes, limits.tableDataBytes, 'bytes');
  const names = sum(Object.keys({ ...data, ...messages, ...messageEnvelope }));
  if (names > limits.panelCharacters)
    throw tooLarge('list of table names', names, limits.panelCharacters, 'bytes');
  assertOneInputEach(fiddle);
}
