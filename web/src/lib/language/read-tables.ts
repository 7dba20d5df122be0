import type { Fiddle } from '@streamfiddle/core/fiddles';
import type { RunError } from '@streamfiddle/core/runs';
import { splitScript } from '@streamfiddle/sql';
import { unreachedNames, type Validation } from './validation';

/** How many broken statements are stepped over to reach the tables below them. */
const MOST_SKIPPED = 3;
const DEFINITION = /^(?:CREATE|ALTER|DROP|REPLACE|USE)\b/i;

/** The part of the SQL that decides which tables there are. Empty if it declares none. */
export function definitionsOf({ schema, query }: Pick<Fiddle, 'schema' | 'query'>): string {
  const statements = [schema, query].flatMap(splitScript).map(({ text }) => text);
  return statements.filter((text) => DEFINITION.test(text)).join(';\n');
}

function withoutStatement(fiddle: Fiddle, { panel, from: place }: RunError): Fiddle | null {
  if (!panel || place === undefined) return null;
  const text = fiddle[panel];
  const broken = splitScript(text).findLast(({ from }) => from <= place);
  return broken ? { ...fiddle, [panel]: text.slice(0, broken.from) + text.slice(broken.to) } : null;
}

/** The fiddle's first error, and its tables, including those below a statement that is broken. */
export async function readTables(
  fiddle: Fiddle,
  validate: (fiddle: Fiddle) => Promise<Validation>,
): Promise<Validation> {
  const first = await validate(fiddle);
  let [rest, latest] = [fiddle, first];
  for (let skipped = 0; skipped < MOST_SKIPPED && latest.error; skipped++) {
    const next = withoutStatement(rest, latest.error);
    if (!next || unreachedNames(next, latest).length === 0) break;
    [rest, latest] = [next, await validate(next)];
  }
  return { error: first.error, tables: latest.tables };
}
