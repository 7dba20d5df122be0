import type { Limits } from '@streamfiddle/core/limits';
import type {
  LearnerStore,
  RecordStore,
  WorkshopStore,
  WorkStore,
} from '@streamfiddle/db/workshops';
import type { Logger } from 'pino';
import type { Once } from '../http/once';
import type { LessonParts } from '../lessons/routes';
import type { Rooms } from '../rooms';
import type { Runs } from '../runs/runs';
import type { News } from './news';

/** What workshops stand on. All their state is in Postgres, so any server can serve any request. */
export interface WorkshopParts extends LessonParts {
  workshops: WorkshopStore;
  learners: LearnerStore;
  work: WorkStore;
  records: RecordStore;
  news: News;
  once: Once;
  rooms: Rooms;
  runs: Runs;
  limits: Limits;
  logger: Logger;
}
