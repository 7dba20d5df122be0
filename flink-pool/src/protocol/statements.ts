import { definitionSchema } from '@streamfiddle/core/validation';
import { z } from 'zod';

/** What a statement can use too much of. */
export const budgetSchema = z.enum([
  'PLANNING',
  'CHECK',
  'ROW_TIME',
  'ROWS_FROM_ONE_ROW',
  'VALUE',
  'STATE',
  'MEMORY',
]);
export type Budget = z.infer<typeof budgetSchema>;

/** A Java exception: its causes, outermost first, and its place in the statement. */
export const failureSchema = z.object({
  /** The guard refused the statement; Flink never ran it. */
  refused: z.boolean(),
  causes: z.array(z.object({ type: z.string(), message: z.string() })),
  position: z
    .object({ line: z.int(), column: z.int(), endLine: z.int(), endColumn: z.int() })
    .nullable(),
  /** Where the innermost cause was thrown. */
  frames: z.array(z.string()),
  /** The engine stopped the work for using too much of this. That counts as a refusal. */
  budget: budgetSchema.optional(),
});
export type FlinkFailure = z.infer<typeof failureSchema>;

export const statementKindSchema = z.enum([
  'QUERY',
  'WRITE',
  'INSERT_VALUES',
  'DEFINITION',
  'INSPECTION',
  'EXPLAIN',
  'SET',
  'RESET',
  'ADD_JAR',
  'OTHER',
]);
export type StatementKind = z.infer<typeof statementKindSchema>;

export const roleSchema = z.enum([
  'READS',
  'READS_CTE',
  'DEFINES_CTE',
  'INSERTS',
  'OVERWRITES',
  'CHANGES',
  'CREATES',
  'REPLACES',
  'COPIES',
  'ALTERS',
  'RENAMES_TO',
  'DROPS',
  'USES',
]);
export type Role = z.infer<typeof roleSchema>;

export const clauseKindSchema = z.enum([
  /** A table or view that is read. */
  'TABLE',
  /** VALUES, or a function that takes no table. */
  'CONSTANT',
  /** Its place is its name. */
  'CTE',
  /** A function over a table, such as TUMBLE. */
  'WINDOW',
  /** Also a subquery in an expression, an INTERSECT and an EXCEPT. */
  'JOIN',
  'UNION',
  'FILTER',
  'GROUPING',
  'PATTERN',
  'OVER',
  'SELECT',
  'ORDER',
  /** The end of a whole query. */
  'RESULT',
]);
export type ClauseKind = z.infer<typeof clauseKindSchema>;

/** Offsets in the statement's text. */
const place = z.object({ from: z.int(), to: z.int() });

/** One station on the way that a query's rows take. */
const clauseSchema = place.extend({
  kind: clauseKindSchema,
  /** The clauses whose rows it takes, as indexes of earlier ones. */
  inputs: z.array(z.int()),
  /** Those that a SELECT list gives out, `*` and '' among them, or that a condition mentions. */
  names: z.array(z.string()),
  /** Those of a SELECT list that an AS gives. */
  computed: z.array(z.string()),
  /** How many parts AND joins in a condition. */
  conditions: z.int(),
  /** The optimiser may push some of its condition towards the tables. */
  movable: z.boolean(),
});
export type Clause = z.infer<typeof clauseSchema>;

/** What Flink's parser and the guard make of one statement. */
export const parsedStatementSchema = z.object({
  kind: statementKindSchema,
  /** The key of a SET or RESET. */
  key: z.string().nullable(),
  /** The value of a SET, or the path of an ADD JAR. */
  value: z.string().nullable(),
  facts: z.object({
    /** Each `path` is as it is written, with or without catalog and database. */
    names: z.array(place.extend({ role: roleSchema, path: z.array(z.string()) })),
    clauses: z.array(clauseSchema),
    /** The last part of every name in its expressions. */
    identifiers: z.array(z.string()),
    /** The names that its SELECT lists give out, and `*`. */
    selected: z.array(z.string()),
    definition: definitionSchema.nullable(),
    /** Given for the statements that the worker treats apart. */
    command: z
      .enum([
        'CREATE_CATALOG',
        'USE_CATALOG',
        'UPDATE',
        'DELETE',
        'TRUNCATE',
        'ANALYZE',
        'SHOW_PARTITIONS',
        'DROP_PARTITIONS',
      ])
      .nullable(),
    /** The one that it uses or creates. A new one has a type and a default database. */
    catalog: z
      .object({ name: z.string(), type: z.string().nullable(), database: z.string().nullable() })
      .nullable(),
    /** The one that it creates. `lack` says why this engine cannot run it. */
    function: z
      .object({ name: z.string(), className: z.string(), lack: z.string().nullable() })
      .nullable(),
    /** The WITH clause of a CREATE TABLE. */
    options: z.record(z.string(), z.string()),
  }),
  failure: failureSchema.nullable(),
});
export type ParsedStatement = z.infer<typeof parsedStatementSchema>;
