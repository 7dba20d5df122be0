import { z } from 'zod';
import { runErrorSchema } from '../runs/run-error';
import { restartTermsSchema } from './stream';

const NAME_CHARACTERS = 100;

const ruleFields = {
  name: z.string().trim().min(1).max(NAME_CHARACTERS),
  sql: z.string().min(1),
  /** `start` is the oldest event that the stream keeps. */
  from: z.enum(['now', 'start']),
};

export const newRuleSchema = restartTermsSchema.extend({
  ...ruleFields,
  from: ruleFields.from.default('now'),
});
export type NewRule = z.output<typeof newRuleSchema>;

/** With `sql` or `from` the rule starts over as a new run; a new name alone changes nothing else. */
export const ruleChangeSchema = restartTermsSchema
  .extend({
    ...ruleFields,
    /** `sql` is the rule's shared draft as the caller sees it, so the draft is left as it is. */
    fromDraft: z.boolean(),
  })
  .partial();
export type RuleChange = z.infer<typeof ruleChangeSchema>;

export const deletedRuleSchema = z.object({ ...ruleFields, deletedAt: z.number() });
export type DeletedRule = z.infer<typeof deletedRuleSchema>;

/** A reason why a rule's alerts may be missing or repeated. */
const doubtSchema = z.object({ kind: z.enum(['lost', 'resumed', 'late']), message: z.string() });
export type Doubt = z.infer<typeof doubtSchema>;

/** A query that keeps running over a room's live stream. */
export const ruleSchema = z.object({
  id: z.string(),
  ...ruleFields,
  /** Read like any run. It stays the same when the rule is paused or moves to another worker. */
  runId: z.string(),
  /** When that run was requested, in epoch milliseconds: what its events' `at` counts from. */
  startedAt: z.number(),
  /** `queued` also covers a rule that is about to be resumed. */
  status: z.enum(['queued', 'running', 'finished', 'stopped', 'failed']),
  /** Among the rules that wait for a slot on a worker; 1 is next. */
  place: z.int().nullable(),
  /** What keeps a queued rule from joining that line, such as an error in the schema. */
  obstacle: z.string().nullable(),
  doubts: z.array(doubtSchema),
  /** Positions are in the rule's `sql` where the panel is `query`. */
  error: runErrorSchema.nullable(),
  /** The first event of the stream that it sees. */
  firstEvent: z.int(),
  /** Events of the stream that Flink has yet to be given. */
  lag: z.int(),
  /** Rows it has put out and not retracted, cleared ones included. */
  count: z.int(),
  /** Those since the feed was cleared. Null where only its log can tell, as when it updates rows. */
  uncleared: z.int().nullable(),
  /** The feed of alerts leaves out this run's events up to this `seq`. */
  clearedSeq: z.int(),
});
export type Rule = z.infer<typeof ruleSchema>;

export interface RulePreset {
  name: string;
  /** What it finds, in a sentence. */
  about: string;
  sql: string;
}

/** What makes an example a live one. */
export interface LiveSetup {
  table: string;
  eventsPerSecond: number;
  /** The first is running when the room opens. */
  presets: [RulePreset, ...RulePreset[]];
}
