import type { Fiddle } from '@streamfiddle/core/fiddles';
import { codeTokens, isWord, splitScript, tokenValue, type Token } from '@streamfiddle/sql';
import type { StreamSource } from '@streamfiddle/table-data/streams';

type Panels = Pick<Fiddle, 'schema' | 'query'>;

export interface RuleScript extends Panels {
  notices: string[];
}

/** Under these a job reads only what its table holds already, or keeps the stream from starting. */
const BARRED_SETTINGS = new Map([
  ['execution.runtime-mode', 'batch'],
  ['table.dml-sync', 'true'],
]);

function statementsOf(sql: string): Token[][] {
  return splitScript(sql).map(({ text }) => codeTokens(text));
}

/** Blanks them, so that errors keep their places. */
function withoutBarredSettings(sql: string, notices: Set<string>): string {
  return splitScript(sql).reduce((script, { text, from, to }) => {
    const [command, key, , value] = codeTokens(text);
    if (!isWord(command, 'SET') || !key || !value) return script;
    if (BARRED_SETTINGS.get(tokenValue(key)) !== tokenValue(value).toLowerCase()) return script;
    notices.add(
      `A rule follows an endless stream, so the setting '${tokenValue(key)}' is ignored.`,
    );
    return script.slice(0, from) + text.replace(/[^\r\n]/g, ' ') + script.slice(to);
  }, sql);
}

/** When in doubt, as with a view or an INSERT of the schema that names the table, it says yes. */
function mayReadStream({ schema, query }: Panels, { table }: StreamSource): boolean {
  const names = [table.name, table.name.split('.').at(-1)];
  const readers = statementsOf(schema).filter((tokens) =>
    tokens.some((token) => isWord(token, 'SELECT', 'VIEW', 'INSERT')),
  );
  return [codeTokens(query), ...readers].flat().some((token) => names.includes(tokenValue(token)));
}

/** The SQL that runs a rule over this stream, and what its author should know about it. */
export function ruleScript(panels: Panels, source: StreamSource): RuleScript {
  const notices = new Set<string>();
  const schema = withoutBarredSettings(panels.schema, notices);
  const query = withoutBarredSettings(panels.query, notices);
  if (!mayReadStream(panels, source)) {
    notices.add(
      `The stream flows into ${source.table.name}, which this rule does not read, so it sees none of the events.`,
    );
  }
  return { schema, query, notices: [...notices] };
}
