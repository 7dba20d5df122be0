import { choiceOf, DEFAULT_CHOICES, type Flink, type Span } from '@streamfiddle/core/fiddles';
import type { RunState } from '@streamfiddle/core/runs';
import { otherFlinks, type Trial, type TrialRequest } from '@streamfiddle/core/versions';
import { codeTokens, dialectOf, isWordIn, statementAt } from '@streamfiddle/sql';
import type { Runs } from '../runs/runs';
import type { Workers } from '../workers/workers';

/** Enough to see a statement start and give rows. */
const LIMITS = { seconds: 3, rows: 1000 };
const PARSE_ERROR = /^SQL parse failed/;
const NEWER_RULE = /differs from the primary key of the sink table/;
const MISSPELT = /not found|^Unknown identifier|^No match found for function/;

function failedStatement(request: TrialRequest): Span | undefined {
  const { panel, from } = request.error;
  const statement = panel && from !== undefined ? statementAt(request[panel], from) : undefined;
  return panel && statement && { panel, from: statement.from, to: statement.to };
}

/** A slip of the pen fails on every version, and is not worth starting an engine for. */
function prospectOn(
  other: Flink,
  request: TrialRequest,
  { panel, from, to }: Span,
): 'likely' | 'possible' | 'none' {
  const { code, message } = request.error;
  if (other === DEFAULT_CHOICES.flink) return 'possible';
  if (NEWER_RULE.test(message)) return 'likely';
  if (code === 'NOT_ALLOWED' || MISSPELT.test(message)) return 'none';
  if (!PARSE_ERROR.test(message)) return 'possible';
  const tokens = codeTokens(request[panel].slice(from, to));
  return tokens.some((token) => isWordIn(token, dialectOf(other).unreserved)) ? 'likely' : 'none';
}

function comesAfter(place: Partial<Span> | undefined, statement: Span, offset: number): boolean {
  if (place?.panel === undefined || place.from === undefined) return false;
  return place.panel === statement.panel ? place.from >= offset : place.panel === 'query';
}

/** Whether the other run got past the statement. A failure in a job shows only if the job ends. */
function passed({ error }: TrialRequest, statement: Span, other: RunState): boolean {
  if (other.status === 'finished') return true;
  if (error.code === 'RUNTIME_ERROR' || !other.ended) return false;
  if (other.error) {
    return other.error.code !== 'RUNTIME_ERROR' && comesAfter(other.error, statement, statement.to);
  }
  return other.jobs.some((job) => comesAfter(job.statement, statement, statement.from));
}

export interface TrialParts {
  runs: Runs;
  workers: Workers;
  owner: string;
  signal: AbortSignal;
}

/** Runs a failed script briefly on the other versions. It fetches none, and reaches no real topic. */
export async function tryElsewhere(
  request: TrialRequest,
  { runs, workers, owner, signal }: TrialParts,
): Promise<Trial> {
  const { error, ...failed } = request;
  const statement = failedStatement(request);
  let untried: Flink | null = null;
  if (!statement || error.code === 'DATA_ERROR' || error.code === 'ENGINE_LOST') {
    return { runsOn: null, untried };
  }
  for (const flink of otherFlinks(choiceOf(request, 'flink'))) {
    const { state } = workers.standing(flink);
    if (state === 'unavailable') continue;
    const prospect = prospectOn(flink, request, statement);
    if (state !== 'ready' && prospect === 'none') continue;
    if (state === 'fetchable' || state === 'fetching') {
      if (prospect === 'likely') untried ??= flink;
      continue;
    }
    const brief = { keepOpen: false, trace: false, realTopics: false, limits: LIMITS };
    const { id } = await runs.submit({ ...failed, ...brief, flink }, { owner, private: true });
    const other = await runs.wait(id, signal);
    if (!other.ended) await runs.stop(id);
    if (passed(request, statement, other)) return { runsOn: flink, untried: null };
  }
  return { runsOn: null, untried };
}
