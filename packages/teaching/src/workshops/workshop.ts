import { z } from 'zod';
import { attemptSchema } from '../exercises/exercise';
import { MAX_LEARNER_NAME, nameProblem } from './workshop-code';

export const pageKeySchema = z.string().max(300).describe('`<lesson id>/<page id>`');

export const learnerNameSchema = z
  .string()
  .trim()
  .superRefine((name, context) => {
    const message = nameProblem(name);
    if (message) context.addIssue({ code: 'custom', message });
  })
  .meta({ minLength: 1, maxLength: MAX_LEARNER_NAME });

/** A lesson to teach. An imported one needs its token, since the trainer sees its solutions. */
export const lessonChoiceSchema = z.object({
  lesson: z.string().max(100),
  lessonToken: z.string().optional(),
});
export type LessonChoice = z.infer<typeof lessonChoiceSchema>;

const projectorSchema = z.discriminatedUnion('show', [
  /** The link, the code and the QR code. */
  z.object({ show: z.literal('invitation') }),
  /** The page that the class is on, with the trainer's pad or the vote. */
  z.object({ show: z.literal('page') }),
  z.object({ show: z.literal('pad'), pad: z.string().max(20), page: pageKeySchema }),
]);
export type Projector = z.infer<typeof projectorSchema>;

/** What the trainer can change. Fields that are left out stay as they are. */
export const steeringSchema = lessonChoiceSchema.partial().extend({
  page: pageKeySchema.optional(),
  /** Learners follow the trainer, and cannot go ahead. */
  paced: z.boolean().optional(),
  projector: projectorSchema.optional(),
  /** Shows an exercise's solution to the class, or closes a prediction's vote and answers it. */
  reveal: pageKeySchema.optional(),
  conceal: pageKeySchema.optional(),
});
export type Steering = z.infer<typeof steeringSchema>;

export const learnerChangeSchema = z.object({
  name: learnerNameSchema.optional(),
  handRaised: z.boolean().optional(),
  /** The page that the learner is looking at. */
  page: pageKeySchema.optional(),
  /** A pair code, to work in that learner's pad. Null ends the pairing: guests go back to theirs. */
  partner: z.string().max(20).nullable().optional(),
});
export type LearnerChange = z.infer<typeof learnerChangeSchema>;

/** One page of a pad is a room. */
export const padRoomSchema = z.object({ id: z.string(), token: z.string() });
export type PadRoom = z.infer<typeof padRoomSchema>;

const troubleSchema = z.object({
  /** A run or a check that Flink refused, or an answer that was wrong. */
  kind: z.enum(['error', 'wrong']),
  message: z.string(),
});
export type Trouble = z.infer<typeof troubleSchema>;

const workSchema = z.object({
  status: z.enum(['working', 'stuck', 'passed']),
  attempts: z.int(),
  trouble: troubleSchema.nullable(),
});
export type Work = z.infer<typeof workSchema>;

const boardLearnerSchema = z.object({
  id: z.string(),
  name: z.string(),
  present: z.boolean(),
  page: pageKeySchema.nullable(),
  /** Place in the line of raised hands, from 1. */
  hand: z.int().nullable(),
  votes: z.record(z.string(), z.int()),
  /** By page key: what this learner has earned, in whichever pad. The export holds the same. */
  work: z.record(z.string(), workSchema),
});
export type BoardLearner = z.infer<typeof boardLearnerSchema>;

const boardPadSchema = z.object({
  id: z.string(),
  learners: z.array(boardLearnerSchema),
  /** By page key: the work of whichever of its learners most needs help. */
  work: z.record(z.string(), workSchema),
});
export type BoardPad = z.infer<typeof boardPadSchema>;

const invitationSchema = z.object({ code: z.string(), title: z.string() });

const classSchema = invitationSchema.extend({
  lessonId: z.string(),
  page: pageKeySchema,
  paced: z.boolean(),
  pushed: z.array(z.object({ page: pageKeySchema, title: z.string(), after: pageKeySchema })),
  revealed: z.array(pageKeySchema),
  /** By page key. A learner gets only those that are revealed. */
  solutions: z.record(z.string(), attemptSchema),
  /** By page key. A learner gets those that are passed or revealed. */
  explanationsHtml: z.record(z.string(), z.string()),
  /** Votes for each choice, by page key. A learner gets only those that are revealed. */
  tallies: z.record(z.string(), z.array(z.int())),
  /** The trainer's pad on the class's page, to watch. */
  trainerRoom: padRoomSchema.nullable(),
  /** The pages that the caller has passed, alone or in a pair. */
  passed: z.array(pageKeySchema),
});

const learnerViewSchema = classSchema.extend({
  role: z.literal('learner'),
  id: z.string(),
  name: z.string(),
  /** The pad that the learner works in, whose name is the code for joining it. */
  pad: z.string(),
  partners: z.array(z.string()),
  /** The learner has left their own pad for a partner's. */
  visiting: z.boolean(),
  handRaised: z.boolean(),
  lastPage: pageKeySchema.nullable(),
  votes: z.record(z.string(), z.int()),
  /** The pages on which the learner's vote can no longer change. */
  finalVotes: z.array(pageKeySchema),
  /** The predictions whose outcome the learner may see. */
  answered: z.array(pageKeySchema),
});
export type LearnerView = z.infer<typeof learnerViewSchema>;

const trainerViewSchema = classSchema.extend({
  role: z.literal('trainer'),
  projector: projectorSchema,
  /** The learner's pad that is on the projector, to watch. */
  projectedRoom: padRoomSchema.nullable(),
  pads: z.array(boardPadSchema),
});
export type TrainerView = z.infer<typeof trainerViewSchema>;

export const workshopViewSchema = z.discriminatedUnion('role', [
  invitationSchema.extend({ role: z.literal('visitor') }),
  learnerViewSchema,
  trainerViewSchema,
]);
export type WorkshopView = z.infer<typeof workshopViewSchema>;
export type ClassView = z.infer<typeof classSchema>;
