import type { Flink } from '@streamfiddle/core/fiddles';
import type { RunError, RunErrorCode } from '@streamfiddle/core/runs';
import { dialectOf, positionAt, withWrappedTableFunctions } from '@streamfiddle/sql';
import { causeChain, usefulCause } from './cause';
import { keepWordsApart, mergeEdits } from './edits';
import type { FailedStatement, Failure } from './failure';
import { type Advice, sideOfFault } from './diagnosis';
import { DIAGNOSES } from './diagnoses';
import { readScene, type Scene } from './scene';

const CODES: Record<Failure['phase'], RunErrorCode> = {
  refused: 'NOT_ALLOWED',
  planning: 'SQL_ERROR',
  running: 'RUNTIME_ERROR',
};

/** A message may quote a whole plan, whose middle no diagnosis needs. */
const MATCHED_CHARACTERS = 20_000;

/**
 * Diagnoses may scan a statement once for each of its tokens, on the worker's only thread. This is
 * about one statement of 7,000 tokens; past it, Flink's cause and its place must do.
 */
const MAX_TOKEN_PAIRS = 50_000_000;

/** The parser stops at the first mistake, so advice about any other place is not about this one. */
function fitsPosition(scene: Scene, { place, noticedLater }: Advice): boolean {
  const parsing = scene.failure.causes.some(({ type }) => type.startsWith('SqlParse'));
  const side = parsing && place ? sideOfFault(scene, place) : 'at';
  return side === 'at' || (side === 'before' && noticedLater === true);
}

function adviceFor(scene: Scene): Advice | null {
  const pairs = scene.script.reduce((sum, { tokens }) => sum + tokens.length ** 2, 0);
  if (pairs > MAX_TOKEN_PAIRS) return null;
  const messages = scene.failure.causes.map(({ message }) => message.slice(0, MATCHED_CHARACTERS));
  for (const diagnosis of DIAGNOSES) {
    const match = messages.map((message) => diagnosis.when.exec(message)).findLast(Boolean);
    // A group that took no part in the match is undefined, whatever its type says.
    const advice = match && diagnosis.advise(scene, ...match.slice(1).map((group) => group || ''));
    if (advice && fitsPosition(scene, advice)) return advice;
  }
  return null;
}

/** A hint's examples are written for the default version. */
function inDialect(hint: string, flink: Flink | undefined): string {
  if (!dialectOf(flink).wrapsTableFunctions) return hint;
  return hint.replace(
    /`(FROM [^`]+)`/g,
    (_, sql: string) => `\`${withWrappedTableFunctions(sql)}\``,
  );
}

/** Turns a failure into what the user reads: Flink's cause, its place, and what to do about it. */
export function explainFailure(failed: FailedStatement): RunError {
  const { fiddle, statement, failure } = failed;
  const scene = readScene(failed);
  const advice = adviceFor(scene);
  const place = advice?.place?.length ? advice.place : scene.marked;
  const panel = advice?.panel ?? statement.panel;
  const from = place[0]?.from ?? statement.from;
  const error: RunError = {
    code: CODES[failure.phase],
    message: usefulCause(failure),
    panel,
    ...positionAt(fiddle[panel], from),
    from,
    to: place.at(-1)?.to ?? statement.to,
  };
  if (advice) error.hint = inDialect(advice.hint, fiddle.flink);
  if (advice?.fix) {
    const edits = mergeEdits(advice.fix.edits).map((edit) => keepWordsApart(fiddle, edit));
    error.fix = { ...advice.fix, edits };
  }
  if (failure.phase !== 'refused') error.detail = causeChain(failure);
  if (failure.frames?.length) error.frames = failure.frames;
  return error;
}
