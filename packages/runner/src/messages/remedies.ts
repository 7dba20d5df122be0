import type { Fiddle } from '@streamfiddle/core/fiddles';
import type { Fix } from '@streamfiddle/core/runs';
import { quoteString } from '@streamfiddle/sql';
import { isJsonFormat, type MessagePart } from '@streamfiddle/table-data/messages';
import { setOptions } from '../hints/edits';
import { readScene } from '../hints/scene';
import type { MessageReader, Reading } from './message-reader';
import { decode, IGNORE_ERRORS, isOn, strictly, withOptions } from './table-format';

const STANDARD = 'timestamp-format.standard';

/** Options of a format under which Flink does read a message. */
export interface Remedy {
  /** As the table spells them. */
  options: Record<string, string>;
  hint: string;
}

function candidatesFor(part: MessagePart): Remedy[] {
  const { format, options } = part;
  const found: Remedy[] = [];
  const add = (set: Record<string, string>, hint: string): void => {
    found.push({ options: set, hint });
  };
  if (isJsonFormat(format)) {
    const [other, hint] =
      options[STANDARD]?.toUpperCase() === 'ISO-8601'
        ? ['SQL', 'Its timestamp has a space before the time, and the table expects a T.']
        : [
            'ISO-8601',
            'Its timestamp has a T before the time, and by default Flink expects a space.',
          ];
    add({ [STANDARD]: other }, hint);
    if (format === 'debezium-json') {
      const wrapped = !isOn(part, 'schema-include');
      const included = { 'schema-include': String(wrapped) };
      const where = `Its change is ${wrapped ? '' : 'not '}within a "payload".`;
      add(included, where);
      add({ ...included, [STANDARD]: other }, `${where} ${hint}`);
    }
  }
  if (isOn(part, 'fail-on-missing-field')) {
    add({ 'fail-on-missing-field': 'false' }, 'It lacks a field, which would otherwise be NULL.');
  }
  if (format === 'csv') {
    for (const delimiter of [',', ';', '|', '\\t']) {
      add({ 'field-delimiter': delimiter }, `Its fields are separated by ${delimiter}.`);
    }
    for (const literal of ['', 'null', 'NULL', '\\N']) {
      const written = literal === '' ? 'an empty field' : literal;
      add({ 'null-literal': literal }, `It has ${written} for NULL, which the table must be told.`);
    }
  }
  return found;
}

/** It loses what it passes over, so it comes last, and only for a message that fails the run. */
function ignoring(part: MessagePart): Remedy[] {
  if (part.format === 'raw' || isOn(part, 'fail-on-missing-field')) return [];
  const hint = `With '${IGNORE_ERRORS}', Flink goes on without what it cannot read: a field, or the whole message.`;
  return [{ options: { [IGNORE_ERRORS]: 'true' }, hint }];
}

/** A message that is printed over several lines begins so, and no option helps. */
const OPENING = /^\s*[[{]\s*$/;
const ONE_LINE: Remedy = {
  options: {},
  hint: 'Each line is one message, so put each JSON object on a line of its own, as `jq -c` does.',
};

/** Tries each option that might help on the message itself, so that no remedy is a guess. */
export async function findRemedies(
  { layout, context }: MessageReader,
  readings: readonly Reading[],
): Promise<Map<Reading, Remedy>> {
  const remedies = new Map<Reading, Remedy>();
  const strict = strictly(layout);
  for (const reading of readings) {
    if (OPENING.test(reading.complaint?.message.value ?? '')) remedies.set(reading, ONE_LINE);
  }
  for (const part of [strict.key, strict.value]) {
    if (!part || part.declared !== part.format) continue;
    const lastResort = ignoring(part);
    for (const candidate of [...candidatesFor(part), ...lastResort]) {
      const loses = lastResort.includes(candidate);
      const open = readings.filter(
        (it) =>
          it.complaint?.inKey === (part === strict.key) &&
          !remedies.has(it) &&
          (!loses || (it.outcome === 'failed' && it.rows.length === 0)),
      );
      const tried = withOptions(strict, (each) => (each === part ? candidate.options : {}));
      const messages = open.flatMap(({ complaint }) => complaint?.message ?? []);
      const results = await decode(context, tried, messages);
      const options = Object.entries(candidate.options).map(
        ([key, value]) => [part.prefix + key, value] as const,
      );
      const remedy = { ...candidate, options: Object.fromEntries(options) };
      open.forEach((reading, at) => {
        if (results[at]?.failure === null) remedies.set(reading, remedy);
      });
    }
  }
  return remedies;
}

/** Undefined where the table has no WITH of its own to take the options. */
export function fixFor({ options }: Remedy, table: string, fiddle: Fiddle): Fix | undefined {
  const scene = readScene({
    fiddle,
    statement: { panel: 'query', from: 0, to: 0 },
    failure: { phase: 'running', causes: [], position: null },
    tables: [],
  });
  const declaration =
    scene.declarations.findLast(({ name }) => name === table) ??
    scene.declarations.findLast(({ name }) => table.endsWith(`.${name}`));
  const edits = declaration ? setOptions(scene, declaration, options) : [];
  const set = Object.entries(options).map((option) => option.map(quoteString).join(' = '));
  return edits.length > 0 ? { label: `Set ${set.join(' and ')}`, edits } : undefined;
}
