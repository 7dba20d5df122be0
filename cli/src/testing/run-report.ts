import type { RunError, RunState, StopReason } from '@streamfiddle/core/runs';
import { offsetAt } from '@streamfiddle/sql';
import { placeText, placeWithin, type Place } from '@streamfiddle/test-files/format';
import { markedLine } from '../running/failure-text';
import type { Finding } from './outcome';
import type { Trial } from './suite';

const MOST_NOTICES = 6;
const OWN_FRAMES = 3;
const LIBRARY_FRAME =
  /^(java\.|jdk\.|sun\.|scala\.|org\.apache\.|org\.codehaus\.|dev\.streamfiddle\.|[\w]+\$\d+[.$])/;

const STOPPED: Partial<Record<StopReason, string>> = {
  rows: 'The run reached the limit on rows. Give every endless table its rows.',
  bytes: 'The run reached the limit on the size of a changelog.',
  time: 'The run took too long. Give every endless table its rows, or raise timeout.',
  shutdown: 'The run was stopped.',
};

function placeOfCell(
  { test, suite }: Trial,
  { table, row }: NonNullable<RunError['cell']>,
): Place | undefined {
  const given = test.given.find((each) => each.table === table);
  if (!given) return undefined;
  const { source, form } = given;
  const inFile = 'file' in source ? { ...source, file: suite.pathOf(source) } : source;
  return form === 'messages' ? placeWithin(inFile, row) : given.place;
}

/** The frames of the function that threw, which lie between the JDK's and Flink's. */
function ownFrames(frames: string[]): string[] {
  const inFlink = frames.findIndex((frame) => frame.startsWith('org.apache.flink.'));
  return frames
    .slice(0, inFlink < 0 ? undefined : inFlink)
    .filter((frame) => !LIBRARY_FRAME.test(frame))
    .slice(0, OWN_FRAMES);
}

export function errorFinding(trial: Trial, error: RunError): Finding {
  const { script, test } = trial;
  const { code, message, hint, panel, line, column = 1, cell, frames = [] } = error;
  const sql =
    panel && line !== undefined
      ? script.locate(panel, offsetAt(script.panels[panel], { line, column }))
      : null;
  const place = (cell && placeOfCell(trial, cell)) ?? sql?.place ?? test.place;
  return {
    headline: `${placeText(place)}: ${code}: ${message}`,
    details: [
      ...(sql && !cell ? markedLine(sql.line, sql.column) : []),
      ...ownFrames(frames).map((frame) => `  at ${frame}`),
      ...(hint?.split('\n') ?? []),
    ],
  };
}

/** Why the run's rows say nothing, if it did not go as far as it should. */
export function endFinding(trial: Trial, run: RunState): Finding | null {
  if (run.error) return errorFinding(trial, run.error);
  const reason = run.stopReason && STOPPED[run.stopReason];
  return reason ? { headline: `${placeText(trial.test.place)}: ${reason}`, details: [] } : null;
}

export function failsWith(error: RunError | null, expected: string): boolean {
  const squeezed = (text: string): string => text.replace(/\s+/g, ' ').trim();
  return (
    error !== null &&
    squeezed(`${error.code}: ${error.message} ${error.detail ?? ''}`).includes(squeezed(expected))
  );
}

/** What the run itself has said that may bear on a wrong result. Every job has stand-ins. */
export function remarksOf({ notices, waiting }: RunState, hasTooManyRows = false): string[] {
  const telling = notices.filter(({ unlike, ofPlan, message }) => {
    if (unlike?.kind === 'end-of-input') return hasTooManyRows;
    return unlike?.kind !== 'stand-in' && !ofPlan && !message.startsWith('ADD JAR');
  });
  const messages = [...new Set([...waiting, ...telling].map(({ message }) => message))];
  return messages.slice(0, MOST_NOTICES).map((message) => `Note: ${message}`);
}
