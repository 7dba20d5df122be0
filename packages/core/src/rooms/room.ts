import { z } from 'zod';
import { fiddleSchema, modeSchema } from '../fiddles/fiddle';
import { runRequestSchema } from '../runs/run-request';
import { MAX_NAME_CHARACTERS, ROLES } from './role';

export const roleSchema = z.enum(ROLES);

export const personNameSchema = z.string().transform((name) =>
  Array.from(name.replace(/[\p{Cc}\p{Surrogate}]/gu, '').trim())
    .slice(0, MAX_NAME_CHARACTERS)
    .join(''),
);

export const createdRoomSchema = z.object({
  id: z.string(),
  hostToken: z.string(),
  editToken: z.string(),
  viewToken: z.string(),
});
export type CreatedRoom = z.infer<typeof createdRoomSchema>;

/** The tokens of the links that a role may hand out: its own and weaker ones. */
export const roomLinksSchema = createdRoomSchema
  .omit({ id: true })
  .partial({ hostToken: true, editToken: true });
export type RoomLinks = z.infer<typeof roomLinksSchema>;

/** One person's own token, which outlives the link they came by when someone else is removed. */
export const membershipSchema = z.object({
  member: z.string(),
  role: roleSchema,
  token: z.string(),
});
export type Membership = z.infer<typeof membershipSchema>;

/** An entry of a room's history. Numbers count from 1. */
export const versionSchema = z.object({
  number: z.int(),
  /** Null for text that was put aside without being run, or whose secrets have been masked. */
  runId: z.string().nullable(),
  by: z.string().nullable(),
  createdAt: z.iso.datetime(),
  mode: modeSchema,
  /** The start of the query, for lists. */
  excerpt: z.string(),
  fingerprint: z.string(),
  /** Present if only a selection of the SQL was run. */
  selection: z.literal(true).optional(),
});
export type Version = z.infer<typeof versionSchema>;

export const versionFiddleSchema = versionSchema.extend(fiddleSchema.shape);
export type VersionFiddle = z.infer<typeof versionFiddleSchema>;

/** The version that holds a fiddle. Null for a blank one or an example, which need no keeping. */
export const keptVersionSchema = z.object({ number: z.int().nullable() });
export type KeptVersion = z.infer<typeof keptVersionSchema>;

/** An option that holds a credential, in a rule of this name or else in the room's history. */
export const keptSecretSchema = z.object({ option: z.string(), rule: z.string().nullable() });
export type KeptSecret = z.infer<typeof keptSecretSchema>;

/** What a room is, beside its document, to the holder of one token. */
export const roomStateSchema = z.object({
  role: roleSchema,
  locked: z.boolean(),
  links: roomLinksSchema,
  /** The version of the latest run. */
  latest: versionSchema.nullable(),
});
export type RoomState = z.infer<typeof roomStateSchema>;

export const savedRoomSchema = fiddleSchema.extend({
  runId: z.string().nullable(),
  ...roomStateSchema.shape,
});
export type SavedRoom = z.infer<typeof savedRoomSchema>;

export const roomRunRequestSchema = runRequestSchema.partial({ query: true }).extend({
  /** The name that the room is told. */
  by: personNameSchema.optional(),
  /** For the history, where only a selection is run: all the SQL that the editors held. */
  whole: z.object({ schema: z.string(), query: z.string() }).optional(),
  /** The latest run that the caller knows. If another began just now, the caller joins that one. */
  after: z.string().nullable().optional(),
});
