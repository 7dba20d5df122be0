import type { Name, NameRole, StatementFacts } from '@streamfiddle/core/validation';
import type { Span } from '@streamfiddle/core/fiddles';
import type { Clause, ParsedStatement, Role, StatementKind } from '@streamfiddle/flink-pool';
import { tableName } from '@streamfiddle/sql';
import { Namespace } from './namespace';
import { offsetInText, type Statement } from './statement';

export type KnownClause = Clause & { span: Span };

/** A statement with what Flink's parser has made of it. */
export interface KnownStatement extends Statement, StatementFacts {
  /** Its failure counts only when the statement's turn comes. */
  parsed: ParsedStatement;
  clauses: KnownClause[];
  /** The statements that define the views which it reads, and the views within those. */
  views: KnownStatement[];
  /** Where several INSERTs were merged into this one: how many rows each has. */
  insertSizes?: number[];
}

const KINDS: Record<StatementKind, StatementFacts['kind']> = {
  QUERY: 'query',
  WRITE: 'write',
  INSERT_VALUES: 'write',
  DEFINITION: 'definition',
  INSPECTION: 'inspection',
  EXPLAIN: 'explain',
  SET: 'setting',
  RESET: 'setting',
  ADD_JAR: 'other',
  OTHER: 'other',
};

const ROLES: Record<Role, NameRole> = {
  READS: 'reads',
  READS_CTE: 'reads',
  DEFINES_CTE: 'creates',
  INSERTS: 'inserts',
  OVERWRITES: 'overwrites',
  CHANGES: 'changes',
  CREATES: 'creates',
  REPLACES: 'replaces',
  COPIES: 'copies',
  ALTERS: 'alters',
  RENAMES_TO: 'renames-to',
  DROPS: 'drops',
  USES: 'uses',
};

/** Gives each name its meaning at its place in the script: by the catalog and database in use, and the views so far. */
export function knowStatements(
  statements: readonly Statement[],
  parses: readonly ParsedStatement[],
): KnownStatement[] {
  const namespace = new Namespace();
  const views = new Map<string, KnownStatement>();

  function know(statement: Statement, parsed: ParsedStatement): KnownStatement {
    const { kind, key, value, facts } = parsed;
    const { panel, from: start } = statement.span;
    const spanOf = ({ from, to }: { from: number; to: number }): Span => ({
      panel,
      from: start + offsetInText(statement, from),
      to: start + offsetInText(statement, to),
    });
    const names = facts.names.map((given): Name => {
      const place = { role: ROLES[given.role], span: spanOf(given) };
      const own = { ...place, name: given.path.at(-1) ?? '', path: [] };
      if (given.role === 'USES') return { ...own, kind: 'database' };
      if (given.role === 'READS_CTE' || given.role === 'DEFINES_CTE')
        return { ...own, kind: 'cte' };
      const path = namespace.pathOf(given.path);
      const name = tableName(path);
      const view = given.role === 'READS' ? views.has(name) : facts.definition?.view;
      return { ...place, name, path, kind: view ? 'view' : 'table' };
    });
    const read = names.flatMap((it) =>
      it.role === 'reads' && it.kind === 'view' ? (views.get(it.name) ?? []) : [],
    );
    const lists = kind === 'SET' && key === null;
    return {
      ...statement,
      parsed,
      kind: lists ? 'inspection' : KINDS[kind],
      names,
      definition: facts.definition,
      setting: KINDS[kind] === 'setting' && !lists ? { key, value } : null,
      clauses: facts.clauses.map((clause) => ({ ...clause, span: spanOf(clause) })),
      views: [...new Set(read.flatMap((view) => [view, ...view.views]))],
    };
  }

  function follow(known: KnownStatement): void {
    const [subject, renamed] = known.names.filter(
      ({ role, kind }) => role !== 'reads' && kind !== 'cte',
    );
    namespace.follow(known.parsed.facts);
    if (!subject || !known.definition) return;
    const before = views.get(subject.name);
    if (subject.role === 'drops' || renamed?.role === 'renames-to' || subject.kind === 'table')
      views.delete(subject.name);
    else views.set(subject.name, known);
    if (before && renamed?.role === 'renames-to') views.set(renamed.name, before);
  }

  return statements.flatMap((statement, index) => {
    const parsed = parses[index];
    if (!parsed) return [];
    const known = know(statement, parsed);
    follow(known);
    return [known];
  });
}

/** Each place where it reads a table, those within its views included. */
export function tableReads(statement: KnownStatement): Name[] {
  return [statement, ...statement.views].flatMap(({ names }) =>
    names.filter(({ role, kind }) => role === 'reads' && kind === 'table'),
  );
}

export function factsOf({
  kind,
  span,
  names,
  definition,
  setting,
}: KnownStatement): StatementFacts {
  return { kind, span, names, definition, setting };
}
