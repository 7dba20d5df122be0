import { mistakeText } from '@streamfiddle/test-files/format';
import type { Outcome } from './outcome';
import type { Suite } from './suite';
import { findingLines } from './terminal-report';

const ENTITIES: Record<string, string> = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;' };
/** XML has no way to write these, not even as references. */
const FORBIDDEN = /[^\t\n\x20-\uD7FF\uE000-\uFFFD\u{10000}-\u{10FFFF}]/gu;

function escaped(text: string): string {
  return text
    .replace(FORBIDDEN, '\uFFFD')
    .replace(/[&<>"]/g, (character) => ENTITIES[character] ?? '');
}

function element(name: string, attributes: Record<string, string | number>, content = ''): string {
  const written = Object.entries(attributes).map(
    ([key, value]) => ` ${key}="${escaped(String(value))}"`,
  );
  return `<${name}${written.join('')}${content ? `>${content}</${name}>` : '/>'}`;
}

interface Case {
  name: string;
  line: number;
  ms: number;
  problem: { kind: 'failure' | 'error'; lines: string[] } | null;
  notes: string[];
}

function caseOf(outcome: Outcome, flags: readonly string[]): Case {
  const { trial, status, elapsedMs, notes } = outcome;
  const kind = status === 'failed' ? 'failure' : status === 'malformed' ? 'error' : null;
  const problem = kind && ({ kind, lines: findingLines(outcome, flags) } as const);
  return { name: trial.title, line: trial.test.place.line, ms: elapsedMs, problem, notes };
}

const seconds = (ms: number): string => (ms / 1000).toFixed(3);

function totals(cases: Case[]): Record<string, string | number> {
  const count = (kind: string): number =>
    cases.filter(({ problem }) => problem?.kind === kind).length;
  const time = seconds(cases.reduce((sum, { ms }) => sum + ms, 0));
  return { tests: cases.length, failures: count('failure'), errors: count('error'), time };
}

const nested = (children: string[], depth: number): string =>
  children.length === 0
    ? ''
    : `${children.map((child) => `\n${'  '.repeat(depth)}${child}`).join('')}\n${'  '.repeat(depth - 1)}`;

function caseXml(file: string, { name, line, ms, problem, notes }: Case): string {
  const children = [
    ...(problem
      ? [
          element(
            problem.kind,
            { message: problem.lines[0] ?? '' },
            escaped(problem.lines.join('\n')),
          ),
        ]
      : []),
    ...(notes.length > 0 ? [element('system-out', {}, escaped(notes.join('\n')))] : []),
  ];
  return element(
    'testcase',
    { name, classname: file, file, line, time: seconds(ms) },
    nested(children, 3),
  );
}

/** A file that could not be run counts as one test with an error, so that CI shows it. */
export function junitXml(
  suites: readonly Suite[],
  outcomes: readonly Outcome[],
  flags: readonly string[],
): string {
  const files = suites
    .map(({ file, mistakes }) => {
      const cases = outcomes
        .filter(({ trial }) => trial.suite.file === file)
        .map((each) => caseOf(each, flags));
      const problem = { kind: 'error', lines: mistakes.map(mistakeText) } as const;
      if (mistakes[0])
        cases.push({ name: file, line: mistakes[0].place.line, ms: 0, problem, notes: [] });
      return { file, cases };
    })
    .filter(({ cases }) => cases.length > 0);
  const children = files.map(({ file, cases }) =>
    element(
      'testsuite',
      { name: file, ...totals(cases) },
      nested(
        cases.map((each) => caseXml(file, each)),
        2,
      ),
    ),
  );
  const root = element(
    'testsuites',
    { name: 'streamfiddle', ...totals(files.flatMap(({ cases }) => cases)) },
    nested(children, 1),
  );
  return `<?xml version="1.0" encoding="UTF-8"?>\n${root}\n`;
}
