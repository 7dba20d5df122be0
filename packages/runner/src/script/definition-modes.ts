import type { Mode } from '@streamfiddle/core/fiddles';
import { readDeclaration, tablesRead } from '@streamfiddle/sql';
import type { JudgedStatement } from './script';
import { ScriptSettings } from './settings';

/** After USE, one table goes by two names. */
function bare(name: string): string {
  return name.slice(name.lastIndexOf('.') + 1);
}

/**
 * Flink fixes the time attributes of a table or view in the mode that declares it, and then fails
 * to read them in the other. So one that is only ever read in the other mode is declared in that.
 */
export function definitionModes(
  statements: readonly JudgedStatement[],
  initial: Mode,
): Map<JudgedStatement, Mode> {
  const settings = new ScriptSettings(initial, {});
  const script = statements.map((statement) => {
    const { verdict } = statement;
    if (verdict.kind === 'SET' || verdict.kind === 'RESET') settings.apply(verdict);
    return { statement, mode: settings.mode };
  });
  const modes = new Map<JudgedStatement, Mode>();
  if (script.every(({ mode }) => mode === initial)) return modes;
  const readIn = new Map<string, Set<Mode>>();
  for (const { statement, mode } of script.reverse()) {
    const { verdict, tokens } = statement;
    const declared = verdict.kind === 'DEFINITION' ? readDeclaration(tokens) : null;
    if (declared) {
      const [only, other] = readIn.get(bare(declared.name)) ?? [];
      if (only && !other) modes.set(statement, only);
      readIn.delete(bare(declared.name));
    }
    if (verdict.kind === 'INSERT_VALUES') continue;
    for (const name of tablesRead(tokens).map((table) => bare(table.name))) {
      readIn.set(name, (readIn.get(name) ?? new Set<Mode>()).add(modes.get(statement) ?? mode));
    }
  }
  return modes;
}
