import type { Message } from '@streamfiddle/core/messages';
import type { CellProblem } from '../cells/cell-problem';

export interface Unwrapped {
  message: Message;
  /** False where the tool was not asked to print keys, so that a null key says nothing. */
  showsKey: boolean;
  /** The line again, with another key, value and header values. */
  rewrap(message: Message): string;
}

export type Unwrapper = (line: string) => Unwrapped | CellProblem;

/** A message of which only the value is known. */
export function bareMessage(value: string | null): Message {
  return {
    key: null,
    value,
    topic: null,
    partition: null,
    offset: null,
    timestamp: null,
    timestampType: null,
    headers: [],
  };
}

export const unwrapBare: Unwrapper = (line) => ({
  message: bareMessage(line),
  showsKey: false,
  rewrap: ({ value }) => value ?? '',
});

/** The numbers that Kafka's types hold. It gives -1 for one that it does not know. */
export function readPosition(
  given: Record<'partition' | 'offset' | 'timestamp', string | undefined>,
): Pick<Message, 'partition' | 'offset' | 'timestamp'> | CellProblem {
  const most = { partition: 9, offset: 18, timestamp: 14 };
  const known: Partial<typeof given> = {};
  for (const name of ['partition', 'offset', 'timestamp'] as const) {
    const text = given[name];
    if (text === undefined || text === '-1') continue;
    if (!/^\d+$/.test(text) || text.length > most[name]) {
      return { problem: `its ${name} is not a whole number of at most ${most[name]} digits` };
    }
    known[name] = text;
  }
  return {
    partition: known.partition === undefined ? null : Number(known.partition),
    offset: known.offset ?? null,
    timestamp: known.timestamp === undefined ? null : Number(known.timestamp),
  };
}
