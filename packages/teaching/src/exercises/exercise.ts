import { choicesSchema, fiddleSchema, modeSchema } from '@streamfiddle/core/fiddles';
import { z } from 'zod';

/** Every attempt runs once for each, so they multiply what a class asks of Flink. */
export const MAX_HIDDEN_SETS = 5;
export const NO_MESSAGES =
  'An exercise cannot read messages: it is checked on other rows too. Give its tables rows instead.';
export const MAX_TITLE_CHARACTERS = 200;
const MAX_PROSE_CHARACTERS = 20_000;

const tableDataSchema = z.record(z.string(), z.string());
export type TableData = z.infer<typeof tableDataSchema>;

export const comparisonSchema = z.enum(['table', 'changelog']);
export type Comparison = z.infer<typeof comparisonSchema>;

/** A task whose answer is checked by running it. Stored as it is, so only add optional fields. */
export const exerciseSchema = fiddleSchema.omit({ query: true }).extend({
  title: z.string().trim().min(1).max(MAX_TITLE_CHARACTERS),
  /** Markdown. */
  prompt: z.string().max(MAX_PROSE_CHARACTERS),
  /** Further data to check on. A table that a set leaves out keeps its visible rows. */
  hiddenData: z.array(tableDataSchema).max(MAX_HIDDEN_SETS).default([]),
  solution: z.string().min(1),
  compare: comparisonSchema.default('table'),
  editableSchema: z.boolean().default(false),
  /** The schema that the solution runs on, where `schema` is the learner's to repair. */
  solutionSchema: z.string().optional(),
  /** The rows must come in the solution's order. */
  ordered: z.boolean().default(false),
  /** The query that the learner starts from. */
  starter: z.string().default(''),
  /** Markdown, from the gentlest to the plainest. */
  hints: z.array(z.string().max(MAX_PROSE_CHARACTERS)).max(10).default([]),
});
export type Exercise = z.output<typeof exerciseSchema> & {
  /** Where the solution's tables were moved to `schema`: the schema without them. */
  bareSchema?: string;
};
export type ExerciseInput = z.input<typeof exerciseSchema>;

/** All that a learner may know of an exercise. */
export const taskSchema = exerciseSchema
  .pick({
    title: true,
    prompt: true,
    schema: true,
    data: true,
    keepOpen: true,
    compare: true,
    editableSchema: true,
    ordered: true,
    starter: true,
    hints: true,
  })
  .extend({ mode: modeSchema, ...choicesSchema.shape });
export type Task = z.output<typeof taskSchema>;

/** The task with its Markdown as safe HTML; with the exercise's token, its secrets as well. */
export const exerciseViewSchema = taskSchema.extend({
  id: z.string(),
  promptHtml: z.string(),
  hintsHtml: z.array(z.string()),
  solution: z.string().optional(),
  solutionSchema: z.string().optional(),
  hiddenData: z.array(tableDataSchema).optional(),
});
export type ExerciseView = z.output<typeof exerciseViewSchema>;

export const attemptSchema = z.object({
  query: z.string(),
  /** Used only where the exercise has `editableSchema`. */
  schema: z.string().optional(),
});
export type Attempt = z.infer<typeof attemptSchema>;
