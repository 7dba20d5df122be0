import type { JobState } from '@streamfiddle/core/runs';
import type { Span } from '@streamfiddle/core/fiddles';
import type { Operator, Part } from '@streamfiddle/core/trace';
import { kindOf } from '@streamfiddle/insight/plan';

function holds(outer: Span, inner: Span): boolean {
  return outer.panel === inner.panel && outer.from <= inner.from && inner.to <= outer.to;
}

/** The one with the shortest span, among those whose span holds a place. */
export function innermost<Spanned extends { span?: Span | undefined }>(
  candidates: readonly Spanned[],
  place: Span,
): Spanned | undefined {
  const length = ({ span }: Spanned): number => (span ? span.to - span.from : 0);
  return candidates
    .filter(({ span }) => span && holds(span, place))
    .sort((a, b) => length(a) - length(b))[0];
}

/** The CTEs and views that end in an operator. */
export function partsEndingIn(parts: readonly Part[], id: number): Part[] {
  const ending = parts.filter(({ operator }) => operator === id);
  return [...new Map(ending.map((part) => [part.name, part])).values()];
}

/** The CTE or view that an operator ends, or else the one that has its SQL. */
export function partOf(parts: readonly Part[], { id, span }: Operator): Part | undefined {
  return partsEndingIn(parts, id)[0] ?? (span && innermost(parts, span));
}

export function sqlOf(parts: readonly Part[], operator: Operator): Span | undefined {
  return operator.span ?? partOf(parts, operator)?.span;
}

export interface OperatorName {
  title: string;
  part: string | undefined;
  plumbing: boolean;
}

export function nameOperator(job: JobState | undefined, id: number): OperatorName {
  const operator = job?.operators.find((each) => each.id === id);
  if (!job || !operator) return { title: 'An operator', part: undefined, plumbing: false };
  const kind = kindOf(operator);
  const { title } = kind.summarize(operator);
  // A table is the same whichever CTE reads it.
  const part = operator.inputs.length > 0 ? partOf(job.parts ?? [], operator) : undefined;
  return { title, part: part?.name, plumbing: kind.plumbing === true };
}
