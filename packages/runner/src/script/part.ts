import { named, writtenBy, type Name } from '@streamfiddle/core/validation';
import { closingIndex, isWord, quoteIdentifier } from '@streamfiddle/sql';
import { RunFailure } from '../endings';
import { tableReads, type KnownStatement } from './known-statement';
import { findNeighbours } from './neighbours';
import { edited, statementOf, type Statement } from './statement';
import { writesFeeding } from './upstream-writes';

interface Definition {
  owner: KnownStatement;
  name: Name;
}

/** Indexes into a statement's tokens: of the CTE's name, and of the bracket that ends its query. */
export function tokensOfCte({ tokens, span }: Statement, name: Name): [number, number] {
  const first = tokens.findIndex(({ to }) => span.from + to > name.span.from);
  const as = tokens.findIndex((token, index) => index > first && isWord(token, 'AS'));
  return [first, closingIndex(tokens, as + 1)];
}

function partsDefinedBy(owner: KnownStatement): Definition[] {
  return owner.names
    .filter(({ kind, role }) => role === 'creates' && (kind === 'cte' || kind === 'view'))
    .map((name) => ({ owner, name }));
}

/** The CTE, after those that it can see. All else is blanked, so that an error keeps its place. */
function queryOfCte({ owner, name }: Definition): Statement {
  const { tokens, text, span } = owner;
  const [start, end] = tokensOfCte(owner, name);
  const isInScopeFrom = (index: number): boolean => {
    let depth = 0;
    return tokens.slice(index + 1, start).every((token) => {
      depth += Number(token.text === '(') - Number(token.text === ')');
      return depth >= 0 && token.text !== ';';
    });
  };
  const visible = partsDefinedBy(owner)
    .filter((other) => other.name.kind === 'cte')
    .map((other) => tokensOfCte(owner, other.name))
    .filter(([, last]) => last < start && isInScopeFrom(last));
  let kept = '';
  for (const [first, last] of [...visible, [start, end] as const]) {
    // A WITH or a comma comes before each, and the first has a WITH.
    const [before, final] = [tokens[first - 1], tokens[last]];
    if (!before || !final) continue;
    const opening = kept === '' ? before.text : ','.padEnd(before.text.length);
    kept += text.slice(kept.length, before.from).replace(/[^\r\n]/g, ' ');
    kept += opening + text.slice(before.to, final.to);
  }
  const insert = ` SELECT * FROM ${quoteIdentifier(name.name)}`;
  return edited(statementOf(span, kept), { from: kept.length, to: kept.length, insert });
}

function queryOfView({ owner, name }: Definition): Statement {
  const [catalog, ...rest] = name.path.length > 2 ? name.path : ['default_catalog', ...name.path];
  const insert = `SELECT * FROM ${[catalog ?? '', ...rest].map(quoteIdentifier).join('.')}`;
  return edited(statementOf(owner.span, owner.text), { from: 0, to: owner.text.length, insert });
}

function missing(part: string, definitions: Definition[]): RunFailure {
  const names = [...new Set(definitions.map(({ name }) => name.name))].join(', ');
  const known = names === '' ? 'The script has none.' : `The script has ${names}.`;
  const message = `There is no CTE or view named ${part} to run. ${known}`;
  return new RunFailure({ code: 'SQL_ERROR', message });
}

/**
 * The script with a query of the last CTE or view of this name, in the place of the last statement
 * that uses it. Null where a statement does not parse, and so may hide it.
 */
export function withPartQuery(
  statements: readonly KnownStatement[],
  part: string,
): { statements: Statement[]; query: Statement } | null {
  const definitions = statements.filter(({ kind }) => kind !== 'explain').flatMap(partsDefinedBy);
  const found = definitions.findLast(({ name }) => name.name === part);
  if (!found && statements.some(({ kind, parsed }) => kind === 'other' && parsed.failure))
    return null;
  if (!found) throw missing(part, definitions);
  const query = found.name.kind === 'cte' ? queryOfCte(found) : queryOfView(found);
  const user = statements.findLastIndex(
    (it) => ['query', 'write'].includes(it.kind) && [it, ...it.views].includes(found.owner),
  );
  // A statement set may itself write what the part reads.
  const writesSeveral = writtenBy(statements[user] ?? found.owner).length > 1;
  const at = user < 0 ? statements.length : user + Number(writesSeveral);
  return { statements: [...statements.slice(0, at), query, ...statements.slice(at)], query };
}

/** What sets the query up or feeds it, and nothing else that gives rows. */
export function neededBy(
  query: KnownStatement,
  statements: readonly KnownStatement[],
): KnownStatement[] {
  const { sharing } = findNeighbours(statements);
  const written = (statement: KnownStatement): string[] =>
    writtenBy(statement).flatMap(({ name }) => [name, ...(sharing.get(name) ?? [])]);
  const at = statements.indexOf(query);
  // An INSERT that feeds on its own table gives its reader only the rows from before.
  const loops = (it: KnownStatement): boolean =>
    tableReads(it).some(({ name }) => written(it).includes(name));
  const writes = statements.filter(
    (it, index) => it.kind === 'write' && !(index > at && loops(it)),
  );
  const feeding = writesFeeding([query], writes, written);
  const last = statements.findLastIndex((it) => it === query || feeding.has(it));
  return statements.slice(0, last + 1).filter((it) => {
    if (it.kind === 'write') return feeding.has(it) || named(it, 'creates', 'replaces').length > 0;
    return it === query || !['query', 'inspection', 'explain'].includes(it.kind);
  });
}
