import { recordingOf, type Recording } from '@streamfiddle/insight/probes';
import type { RunState } from '@streamfiddle/core/runs';
import { z } from 'zod';
import { Refusal } from '../http/refusal';
import { findPublicRun } from './public-run';
import type { Runs } from './runs';

export const indexSchema = z.coerce.number().int().nonnegative();

export const steppedJobSchema = indexSchema
  .optional()
  .describe('A job that feeds the traced one, and has its own steps.');

/** The run as far as its log goes now. */
export async function runSoFar(runs: Runs, id: string): Promise<RunState> {
  await findPublicRun(runs, id);
  return runs.wait(id, AbortSignal.abort());
}

export function requireRecording(run: RunState, job?: number): Recording {
  const recording = recordingOf(run, job);
  if (recording) return recording;
  const stepped = [...run.upstream, ...(run.trace ? [run.trace] : [])].map((it) => it.job);
  throw new Refusal(
    409,
    'NOT_TRACED',
    job !== undefined && stepped.length > 0
      ? `Job ${job} has no steps. These have: ${stepped.join(', ')}.`
      : 'This run has no steps. Run it in streaming mode with `trace: true`, on table data.',
  );
}

/**
 * Finds a step of the run's `steps` in its log, which also has one for each input that ends. The index
 * after the last, or none, stands for all that has happened.
 */
export function recordedStep({ steps, recordedSteps }: Recording, step?: number): number {
  const listed = steps.flatMap(({ event }, index) => (event === 'end' ? [] : [index]));
  const hasEnded = steps.at(-1)?.event === 'end';
  if (step !== undefined && step >= listed.length + Number(hasEnded)) {
    const message = `There is no step ${step}: the run has ${listed.length}, counted from 0.`;
    throw new Refusal(404, 'NOT_FOUND', message);
  }
  const index = listed[step ?? listed.length] ?? steps.length - 1;
  if (index < recordedSteps) return index;
  const recorded = listed.filter((it) => it < recordedSteps).length;
  throw new Refusal(
    409,
    'NOT_RECORDED',
    recorded === 0
      ? "This run has no recording of its operators' rows. Its notices may say why."
      : `The recording ends with step ${recorded - 1}. The run's notices say why.`,
  );
}
