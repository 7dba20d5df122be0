import { Echoes, MASK } from '@streamfiddle/sql/secrets';

/** A shorter value is all over any report for other reasons, and masking it would give it away. */
const SHORTEST_MASKED = 4;

/** Masks values from the environment wherever Flink repeats them, whole or in part. */
export function environmentMask(
  values: readonly string[],
  published: readonly string[],
): (text: string) => string {
  const masked = values
    .filter(({ length }) => length >= SHORTEST_MASKED)
    .sort((a, b) => b.length - a.length);
  if (masked.length === 0) return (text) => text;
  const echoes = new Echoes(masked, published);
  return (text) =>
    echoes.maskValue(masked.reduce((rest, value) => rest.replaceAll(value, MASK), text));
}
