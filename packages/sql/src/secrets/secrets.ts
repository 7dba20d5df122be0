import type { Fiddle, Panel, Span } from '@streamfiddle/core/fiddles';
import { namedSecrets } from './named';
import { matchAt } from './places';
import { readScript, type Finding, type Script } from './script';
import { unnamedSecrets } from './unnamed';
import type { Range } from './values';

export const MASK = '****';

/** A stretch of SQL that holds a credential, and the option that it belongs to. */
export interface Secret extends Span {
  option: string;
}

const PANELS = ['schema', 'query'] as const;

/** Already masked, or a name for something that is kept elsewhere. */
const PLACEHOLDER =
  /\*{1,40}|true|false|\$\{[\w.-]{1,80}\}|\{?\{ ?[a-z_.]{1,80} ?\}\}|<[a-z_ -]{1,80}>/iy;
const WORD = /[^\s'"`\\,;:=&?@/(){}<>]{6,200}/g;
/** Unlike `postgres` or `123456`, such a word is hardly in the script for another reason. */
export const DISTINCTIVE = /^(?=.*[a-z])(?=.*\d)|^.{20}/i;

function isPlaceholder(text: string, { from, to }: Range): boolean {
  return to <= from || matchAt(PLACEHOLDER, text, from)?.[0].length === to - from;
}

/** In text order, with those that overlap or touch made one. */
export function mergeRanges<Found extends Range>(found: Iterable<Found>): Found[] {
  const merged: Found[] = [];
  for (const next of [...found].sort((a, b) => a.from - b.from)) {
    const last = merged.at(-1);
    if (last && next.from <= last.to) last.to = Math.max(last.to, next.to);
    else merged.push({ ...next });
  }
  return merged;
}

function search(script: Script): Finding[] {
  const found = [...namedSecrets(script), ...unnamedSecrets(script)];
  return mergeRanges(found.filter((range) => !isPlaceholder(script.text, range)));
}

/** A secret that stands again in a comment or a string, where nothing marks it as one. */
function* repeats({ text, around }: Script, known: Map<string, string>): Generator<Finding> {
  if (known.size === 0) return;
  for (const { index: from, 0: word } of text.matchAll(WORD)) {
    const value = known.has(word) ? word : word.slice(0, -1);
    const option = value === word || /[.!]$/.test(word) ? known.get(value) : undefined;
    if (option === undefined || !around.enclosureAt(from)) continue;
    yield { option, from, to: from + value.length };
  }
}

/** Credentials in any text, such as an error message, in text order. */
export function secretRanges(text: string): Range[] {
  return search(readScript(text));
}

/**
 * Passwords, keys and tokens, in text order. The SQL need not parse, and whatever might be part of
 * a secret is taken as part of it. The time taken grows with the text's length, and no faster.
 */
export function findSecrets(fiddle: Pick<Fiddle, Panel>): Secret[] {
  const known = new Map<string, string>();
  const searched = PANELS.map((panel) => {
    const script = readScript(fiddle[panel]);
    const found = search(script);
    for (const { option, from, to } of found) {
      const value = script.text.slice(from, to);
      if (DISTINCTIVE.test(value)) known.set(value, option);
    }
    return { panel, script, found };
  });
  return searched.flatMap(({ panel, script, found }) =>
    mergeRanges([...found, ...repeats(script, known)]).map((range) => ({ ...range, panel })),
  );
}

/** The ranges must be in order, and apart. */
export function maskRanges(text: string, ranges: readonly Range[]): string {
  const kept = ranges.map(({ from }, index) => text.slice(ranges[index - 1]?.to ?? 0, from));
  return [...kept, text.slice(ranges.at(-1)?.to ?? 0)].join(MASK);
}

export function maskSecrets<Sql extends Pick<Fiddle, Panel>>(
  fiddle: Sql,
  secrets: readonly Secret[] = findSecrets(fiddle),
): Sql {
  const [schema, query] = PANELS.map((panel) =>
    maskRanges(
      fiddle[panel],
      secrets.filter((secret) => secret.panel === panel),
    ),
  );
  return { ...fiddle, schema, query };
}
