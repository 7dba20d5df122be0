import type { Fiddle, Panel, Span } from '@streamfiddle/core/fiddles';
import type { RunError, RunEvent } from '@streamfiddle/core/runs';
import { withoutRecording } from '@streamfiddle/core/trace';
import { offsetAt, positionAt } from '@streamfiddle/sql';
import {
  countBelow,
  Echoes,
  isSecretName,
  MASK,
  type Publication,
  type Secret,
} from '@streamfiddle/sql/secrets';
import { maskedRows } from './message-echoes';
import { rewrittenRecording } from './recorded-text';

/** Fields whose text is one of our own words, and never the user's. All others are masked. */
const OWN_WORDS = new Set(
  `type kind status code panel mode event origin reason stopReason flinkVersion logicalType
   changelogMode joinType time keeps unit kinds fit`.split(/\s+/),
);

type Shift = (offset: number) => number;

/** Gives where an offset lies once the secrets are masked. One within a secret goes to its end. */
function shiftPast(secrets: readonly Secret[]): Shift {
  const starts = secrets.map(({ from }) => from);
  let growth = 0;
  const growths = secrets.map(({ from, to }) => (growth += MASK.length - (to - from)));
  return (offset) => {
    const last = countBelow(starts, offset) - 1;
    return Math.max(offset, secrets[last]?.to ?? 0) + (growths[last] ?? 0);
  };
}

function isSpan(value: object): value is Span {
  return 'panel' in value && 'from' in value && 'to' in value;
}

/** Makes a run of the original read as a run of the published fiddle. Give it the events in order. */
export function publishedEvents(
  original: Fiddle,
  { fiddle, masked, leftOut }: Publication,
  ofMessages: readonly string[] = [],
): (event: RunEvent) => RunEvent | null {
  const unpublished = new Set<string | undefined>(leftOut);
  const namesLeftOut = (event: RunEvent): boolean =>
    event.type === 'notice' && unpublished.has(event.notice.table);
  if (masked.length + ofMessages.length === 0)
    return (event) => (namesLeftOut(event) ? null : event);

  const texts = [
    fiddle.schema,
    fiddle.query,
    ...Object.values({ ...fiddle.data, ...fiddle.messages }),
  ];
  const ofSql = masked.map(({ panel, from, to }) => original[panel].slice(from, to));
  const echoes = new Echoes([...ofSql, ...ofMessages], texts);
  const inRows = ofMessages.length > 0 ? maskedRows(ofMessages, texts) : null;
  const shiftOf = (panel: Panel): Shift => shiftPast(masked.filter((each) => each.panel === panel));
  const shift = { schema: shiftOf('schema'), query: shiftOf('query') };
  const computed = new Set<number>();
  const inValue = (text: string): string => echoes.maskValue(text);
  const inMessage = (text: string): string => echoes.maskMessage(text);

  function walk<Value>(value: Value, mask: (text: string) => string): Value;
  function walk(value: unknown, mask: (text: string) => string): unknown {
    if (typeof value === 'string') return mask(value);
    if (typeof value !== 'object' || value === null) return value;
    if (Array.isArray(value)) return value.map((each: unknown) => walk(each, mask));
    const copy = Object.fromEntries(
      Object.entries(value).map(([key, each]: [string, unknown]) => {
        if (OWN_WORDS.has(key)) return [key, each];
        // A table's options, where they are listed by name.
        const named = typeof each === 'string' && each !== '' && mask === inMessage;
        return [key, named && isSecretName(key) ? MASK : walk(each, mask)];
      }),
    );
    if (!isSpan(value)) return copy;
    return { ...copy, from: shift[value.panel](value.from), to: shift[value.panel](value.to) };
  }

  function publishedError(error: RunError): RunError {
    const { panel, line, column, fix } = error;
    const published = walk(error, inMessage);
    if (panel && line !== undefined && column !== undefined) {
      const offset = shift[panel](offsetAt(original[panel], { line, column }));
      Object.assign(published, positionAt(fiddle[panel], offset));
    }
    // Such a fix was worked out on text that is no longer there.
    const editsSecret = fix?.edits.some((edit) =>
      masked.some(
        ({ panel, from, to }) => panel === edit.panel && from < edit.to && edit.from < to,
      ),
    );
    if (editsSecret) delete published.fix;
    return published;
  }

  return (event) => {
    if (namesLeftOut(event)) return null;
    if (event.type === 'restarted') computed.clear();
    if (event.type === 'job') for (const result of event.results) computed.add(result);
    if (event.type === 'ended')
      return { ...event, error: event.error && publishedError(event.error) };
    const shown = inRows?.(event) ?? event;
    if ('step' in shown) {
      const step = walk(withoutRecording(shown.step), inValue);
      return { ...shown, step: { ...step, ...rewrittenRecording(shown.step, inValue) } };
    }
    return walk(shown, event.type === 'rows' && computed.has(event.result) ? inValue : inMessage);
  };
}
