import type { Fiddle } from '../fiddles/fiddle';

/** A run is prepared at each pause in typing, so only one with little input is worth sending. */
export const PREPARED_INPUT_CHARACTERS = 100_000;

export function inputCharacters({ data, messages = {} }: Fiddle): number {
  const texts = [...Object.values(data), ...Object.values(messages)];
  return texts.reduce((sum, text) => sum + text.length, 0);
}
