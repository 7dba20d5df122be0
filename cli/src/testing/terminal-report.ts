import { counted } from '@streamfiddle/table-data/cells';
import { mistakeText } from '@streamfiddle/test-files/format';
import { styleText } from 'node:util';
import { printable } from '../running/text-grid';
import type { Outcome } from './outcome';
import type { Suite, Trial } from './suite';

type Style = Parameters<typeof styleText>[0];

const MARKS: Record<Outcome['status'], [string, Style]> = {
  passed: ['✓', 'green'],
  updated: ['↻', 'yellow'],
  failed: ['✗', 'red'],
  malformed: ['!', 'red'],
};

function styled(style: Style, text: string): string {
  return process.stdout.isTTY && process.stdout.hasColors() ? styleText(style, text) : text;
}

function shellWord(text: string): string {
  return /^[\w./=-]+$/.test(text) ? text : `'${text.replaceAll("'", "'\\''")}'`;
}

export function duration(ms: number): string {
  return ms < 1000 ? `${Math.round(ms)} ms` : `${(ms / 1000).toFixed(1)} s`;
}

/** The command that opens the trial's run in the page. `flags` are those that it must repeat. */
export function debugCommand({ suite, test, flink }: Trial, flags: readonly string[]): string {
  const version = test.flinks.join() === flink ? [] : ['--flink', flink];
  const words = [suite.file, '--name', test.name, ...version, ...flags, '--open'];
  return printable(`streamfiddle test ${words.map(shellWord).join(' ')}`);
}

export function findingLines(
  { trial, status, findings }: Outcome,
  flags: readonly string[],
): string[] {
  if (status === 'updated') return findings.map(({ headline }) => `${headline} Updated.`);
  const lines = findings.flatMap(({ headline, details }) => [headline, ...details, '']);
  return status === 'failed'
    ? [...lines, `Step through it: ${debugCommand(trial, flags)}`]
    : lines.slice(0, -1);
}

export function printMistakes({ mistakes }: Suite): void {
  for (const mistake of mistakes.slice(0, 20))
    console.log(styled('red', printable(mistakeText(mistake))));
}

/** Prints each outcome under the name of its file. */
export function createOutcomePrinter(flags: readonly string[]): (outcome: Outcome) => void {
  let file: string | undefined;
  const noted = new Set<string>();
  return (outcome) => {
    const { trial, status, elapsedMs, notes } = outcome;
    if (trial.suite.file !== file)
      console.log(styled('bold', printable((file = trial.suite.file))));
    const [mark, style] = MARKS[status];
    console.log(
      `  ${styled(style, mark)} ${printable(trial.title)} ${styled('dim', `(${duration(elapsedMs)})`)}`,
    );
    const news = notes.filter((note) => !noted.has(note) && noted.add(note));
    const lines = [...news.map((note) => `Note: ${note}`), ...findingLines(outcome, flags)];
    if (status === 'failed') lines.push('');
    for (const line of lines) console.log(line && `      ${line}`);
  };
}

export function printSummary(
  outcomes: readonly Outcome[],
  malformedFiles: number,
  elapsedMs: number,
): void {
  const counts = (['failed', 'malformed', 'updated', 'passed'] as const).flatMap((status) => {
    const { length } = outcomes.filter((each) => each.status === status);
    return length > 0 ? [styled(MARKS[status][1], `${length} ${status}`)] : [];
  });
  const tests =
    outcomes.length > 0
      ? [`${counted(outcomes.length, 'test')}: ${counts.join(', ')}, in ${duration(elapsedMs)}.`]
      : [];
  const files =
    malformedFiles > 0
      ? [styled('red', `${counted(malformedFiles, 'file')} could not be run.`)]
      : [];
  console.log(`\n${[...tests, ...files].join(' ')}`);
}
