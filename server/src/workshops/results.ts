import type { Cell } from '@streamfiddle/core/tables';
import type { PageRecord, StoredWorkshop, Vote } from '@streamfiddle/db/workshops';
import { exportRows } from '@streamfiddle/table-data/export';
import type { ExercisePage, PredictionPage } from '@streamfiddle/teaching/lessons';
import { pageKey, TRAINER_PAD } from '@streamfiddle/teaching/workshops';
import { Refusal } from '../http/refusal';
import { predict } from '../lessons/predictions';
import { callerOf } from './pads';
import type { WorkshopParts } from './parts';
import { viewWork } from './views';

const COLUMNS = [
  ...['learner', 'partners', 'lesson', 'page', 'kind'],
  ...['status', 'attempts', 'passed_at', 'trouble', 'answer'],
].map((name) => ({ name, type: 'STRING' }));

function exerciseCells(work: PageRecord | undefined): Cell[] {
  if (!work) return ['not started', '0', null, null, null];
  const { status, attempts, trouble } = viewWork(work);
  const passedAt = work.passedAt?.toISOString() ?? null;
  return [status, String(attempts), passedAt, trouble?.message ?? null, work.lastAnswer];
}

function predictionCells(
  page: PredictionPage,
  vote: Vote | undefined,
  right: number | null,
): Cell[] {
  if (!vote) return ['no vote', '0', null, null, null];
  const status = right === null ? 'voted' : vote.choice === right ? 'right' : 'wrong';
  return [status, '1', null, null, page.choices[vote.choice]?.changes.join(' ') || 'nothing'];
}

/** One row for each learner and each exercise or prediction of the lessons taught. */
export async function resultsCsv(
  parts: WorkshopParts,
  { code, state }: StoredWorkshop,
): Promise<string> {
  const [lessons, learners, records, votes] = await Promise.all([
    Promise.all(state.lessonIds.map((id) => parts.library.find(id))),
    parts.learners.list(code),
    parts.records.list(code),
    parts.learners.votes(code),
  ]);
  const recordAt = new Map(records.map((row) => [`${row.person} ${row.page}`, row]));
  const voteAt = new Map(votes.map((vote) => [`${vote.learnerId} ${vote.page}`, vote]));

  async function rightChoice(
    page: ExercisePage | PredictionPage,
    key: string,
  ): Promise<number | null> {
    if (page.kind === 'exercise' || !votes.some((vote) => vote.page === key)) return null;
    try {
      return (await predict(parts.privateRuns, page, callerOf(code, TRAINER_PAD))).outcome.choice;
    } catch (error) {
      // One broken question must not cost the trainer the whole export.
      if (error instanceof Refusal) return null;
      throw error;
    }
  }

  const tasks = await Promise.all(
    lessons.flatMap((lesson) =>
      lesson.pages
        .filter((page) => page.kind === 'exercise' || page.kind === 'prediction')
        .map(async (page) => {
          const key = pageKey(lesson.id, page.id);
          return { lesson, page, key, right: await rightChoice(page, key) };
        }),
    ),
  );

  const rows = learners.flatMap(({ id, name, pad }) => {
    const partners = learners.filter((other) => other.pad === pad && other.id !== id);
    return tasks.map(({ lesson, page, key, right }): Cell[] => {
      const record = recordAt.get(`${id} ${key}`);
      const names = record?.partners ?? partners.map((partner) => partner.name);
      const cells =
        page.kind === 'exercise'
          ? exerciseCells(record)
          : predictionCells(page, voteAt.get(`${id} ${key}`), right);
      return [name, names.join(' & ') || null, lesson.title, page.title, page.kind, ...cells];
    });
  });
  return exportRows('csv', { columns: COLUMNS, rows });
}
