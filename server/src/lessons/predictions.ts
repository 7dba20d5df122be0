import type { RunState } from '@streamfiddle/core/runs';
import {
  predictionRequest,
  readPrediction,
  type Prediction,
  type PredictionPage,
} from '@streamfiddle/teaching/lessons';
import type { Caller, PrivateRuns } from '../exercises/private-runs';
import { Refusal } from '../http/refusal';

/** A prediction's question and answer, from one real run. Throws a Refusal if it has none. */
export function predict(
  runs: PrivateRuns,
  page: PredictionPage,
  caller: Caller,
): Promise<Prediction> {
  function read(run: RunState): Prediction {
    const prediction = run.error ? null : readPrediction(page, run);
    if (prediction) return prediction;
    const reason = run.error?.message ?? 'Its run has no such event.';
    throw new Refusal(409, 'BROKEN_PREDICTION', `This prediction does not work. ${reason}`);
  }
  const { event, choices, explanationHtml } = page;
  return runs.once(predictionRequest(page), { event, choices, explanationHtml }, read, caller);
}
