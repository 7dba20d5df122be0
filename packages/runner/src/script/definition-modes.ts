import { named } from '@streamfiddle/core/validation';
import type { Mode } from '@streamfiddle/core/fiddles';
import type { KnownStatement } from './known-statement';
import type { ScriptSettings } from './settings';

/**
 * Flink fixes the time attributes of a table or view in the mode that declares it, and then fails
 * to read them in the other. So one that is only ever read in the other mode is declared in that.
 */
export function definitionModes(
  statements: readonly KnownStatement[],
  settings: ScriptSettings,
): Map<KnownStatement, Mode> {
  const initial = settings.mode;
  const script = statements.map((statement) => {
    if (statement.setting) settings.apply(statement.parsed);
    return { statement, mode: settings.mode };
  });
  const modes = new Map<KnownStatement, Mode>();
  if (script.every(({ mode }) => mode === initial)) return modes;
  const readIn = new Map<string, Set<Mode>>();
  for (const { statement, mode } of script.reverse()) {
    for (const { name } of named(statement, 'creates', 'replaces')) {
      const [only, other] = readIn.get(name) ?? [];
      if (statement.kind === 'definition' && only && !other) modes.set(statement, only);
      readIn.delete(name);
    }
    for (const { name } of named(statement, 'reads')) {
      readIn.set(name, (readIn.get(name) ?? new Set<Mode>()).add(modes.get(statement) ?? mode));
    }
  }
  return modes;
}
