import { z } from 'zod';
import { spanSchema } from '../fiddles/fiddle';

export const nameRoleSchema = z.enum([
  'reads',
  'inserts',
  'overwrites',
  /** UPDATE, DELETE and TRUNCATE. */
  'changes',
  'creates',
  'replaces',
  /** The table after LIKE. */
  'copies',
  'alters',
  'renames-to',
  'drops',
  'uses',
]);
export type NameRole = z.infer<typeof nameRoleSchema>;

/** One place where a statement names something. A table's name is the one that a run lists. */
export const nameSchema = z.object({
  role: nameRoleSchema,
  kind: z.enum(['table', 'view', 'cte', 'database']),
  name: z.string(),
  /** Of a table or view: its catalog unless that is the default, its database, and its own name. */
  path: z.array(z.string()),
  span: spanSchema,
});
export type Name = z.infer<typeof nameSchema>;

/** What a CREATE, ALTER or DROP of a table or view spells out. */
export const definitionSchema = z.object({
  view: z.boolean(),
  temporary: z.boolean(),
  connector: z.string().nullable(),
  columns: z.array(z.string()),
  /** False where the list is absent, or only names the columns of a query. */
  typedColumns: z.boolean(),
  metadata: z.boolean(),
  watermark: z.boolean(),
  partitioned: z.boolean(),
  renamesColumn: z.boolean(),
  /** What it takes over from the table after LIKE. */
  like: z
    .object({ metadata: z.boolean(), watermark: z.boolean(), hasOptions: z.boolean() })
    .nullable(),
});
export type Definition = z.infer<typeof definitionSchema>;

/** What Flink's parser makes of one statement. One that does not parse is `other`. */
export const statementFactsSchema = z.object({
  kind: z.enum(['query', 'write', 'definition', 'inspection', 'explain', 'setting', 'other']),
  span: spanSchema,
  names: z.array(nameSchema),
  definition: definitionSchema.nullable(),
  /** What a SET or RESET does. A null key is every key, and a null value the default. */
  setting: z.object({ key: z.string().nullable(), value: z.string().nullable() }).nullable(),
});
export type StatementFacts = z.infer<typeof statementFactsSchema>;

export function named({ names }: Pick<StatementFacts, 'names'>, ...roles: NameRole[]): Name[] {
  return names.filter(({ role, kind }) => kind !== 'cte' && roles.includes(role));
}

/** The tables into which a statement puts rows. */
export function writtenBy(statement: Pick<StatementFacts, 'kind' | 'names'>): Name[] {
  if (statement.kind !== 'write') return [];
  return named(statement, 'inserts', 'overwrites', 'changes', 'creates', 'replaces');
}
