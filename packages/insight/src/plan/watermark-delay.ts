import { isCall, literalOf, type Expression } from '@streamfiddle/core/tables';

/** The constant by which a WATERMARK clause trails its column. Rows cannot tell: a few fit any expression. */
export function watermarkDelayMs(
  watermark: { column: string; formula?: Expression } | null | undefined,
): number | null {
  const delayOf = (formula: Expression | undefined): number | null => {
    if (formula?.is === 'column') return formula.path.join('.') === watermark?.column ? 0 : null;
    if (isCall(formula, 'SOURCE_WATERMARK')) return 0;
    const [time, interval] = isCall(formula, '-') ? formula.operands : [];
    const earlier = time && delayOf(time);
    const isFixed = interval?.is === 'literal' && interval.type === 'INTERVAL';
    return typeof earlier === 'number' && isFixed ? earlier + Number(literalOf(interval)) : null;
  };
  return delayOf(watermark?.formula);
}
