import { z } from 'zod';
import type { Role } from './role';
import { personNameSchema } from './room';

/** Editors put a peer's colour into a style attribute. */
const colorSchema = z.string().regex(/^#(?:[\da-f]{3,4}|[\da-f]{6}|[\da-f]{8})$/i);

/** Yjs throws on a position of any other shape, which would break every peer's editor. */
const positionSchema = z.object({
  type: z.null().optional(),
  tname: z.string().regex(/^(?:schema|query|rule:[a-z\d]{1,64})$/),
  item: z.object({ client: z.int().nonnegative(), clock: z.int().nonnegative() }).nullish(),
  assoc: z.int().optional(),
});

/** What a person is looking at, for those who follow them. */
const index = z.int().nonnegative();

/** What a person follows through a traced run. */
const trailSchema = z.discriminatedUnion('kind', [
  /** An input event, by its job's step. */
  z.object({ kind: z.literal('event'), job: index, step: index }),
  /** A change of the result, or of an operator. `asOf` is the step whose table has it as a row. */
  z.object({
    kind: z.literal('row'),
    operator: z.int().nullable(),
    change: index,
    asOf: index.nullable(),
  }),
  /** An entry that an operator held after a step. */
  z.object({ kind: z.literal('entry'), operator: z.int(), entry: z.int(), asOf: index }),
  /** All the events that are in no row of the result. */
  z.object({ kind: z.literal('left-out') }),
]);
export type Trail = z.infer<typeof trailSchema>;

const viewpointSchema = z.object({
  stage: z.enum(['fiddle', 'live']).default('fiddle'),
  inputTab: z.string(),
  resultTab: z.string(),
  result: z.int().nonnegative().nullable(),
  step: z.int().nonnegative().nullable(),
  operator: z.int().nullable().default(null),
  pane: z.string().nullable().default(null),
  trail: trailSchema.nullable().default(null),
  /** The side of the editors that is in use, for screens that show only one. */
  side: z.enum(['input', 'query']),
  /** The results have the whole height. */
  expanded: z.boolean().default(false),
  /** The first line in sight in each editor, counted from 1. */
  lines: z.object({ schema: z.int().positive(), query: z.int().positive() }),
});
export type Viewpoint = z.infer<typeof viewpointSchema>;

/** A client's awareness state. Known fields that are malformed are dropped; unknown ones pass. */
export const presenceSchema = z.looseObject({
  user: z
    .looseObject({
      name: personNameSchema.optional().catch(undefined),
      color: colorSchema.optional().catch(undefined),
      colorLight: colorSchema.optional().catch(undefined),
    })
    .optional()
    .catch(undefined),
  cursor: z.object({ anchor: positionSchema, head: positionSchema }).nullish().catch(null),
  viewpoint: viewpointSchema.optional().catch(undefined),
  /** The person whom this person follows. */
  following: z.string().nullish().catch(null),
  /** While a host sets this, everyone is brought along, afresh for each new value. */
  presenting: z.number().nullish().catch(null),
});

/** The server adds `member` to every state, so nobody can pose as the host. */
export type Presence = z.output<typeof presenceSchema> & { member?: { id: string; role: Role } };
