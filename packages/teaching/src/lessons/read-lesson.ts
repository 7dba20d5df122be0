import { MAX_TITLE_CHARACTERS } from '../exercises/exercise';
import type { HeadingStyle } from './asides';
import {
  MAX_LESSON_PAGES,
  type Lesson,
  type LessonFile,
  type LessonProblem,
  type Page,
} from './lesson';
import { MAX_UNFOLDED_CHARACTERS, unfoldedLength } from './lesson-size';
import { renderTokens } from './prose';
import { readPage, withRole, type Tables } from './read-page';
import { readSections, type Block, type Report, type Section } from './sections';

export type LessonReading =
  | { lesson: Lesson; problems: [] }
  | { lesson: null; problems: [LessonProblem, ...LessonProblem[]] };

const PROBLEMS_LISTED = 1000;
const PAGE_HEADING = /^(?:(exercise)\s*:|(predict)\s*:)?\s*(.*)$/is;

function slugOf(title: string): string {
  const words = title.toLowerCase().match(/[\p{L}\p{N}]+/gu) ?? ['page'];
  return Array.from(words.join('-')).slice(0, 60).join('');
}

/** Each of schema, data and hidden data stays in force until a page replaces it. */
function takeOver(above: Tables, blocks: Block[]): Tables {
  const schema = withRole(blocks, 'sql schema')[0] ?? above.schema;
  const [data, hidden] = [withRole(blocks, 'csv data'), withRole(blocks, 'csv hidden')];
  const names = new Set(schema?.text.match(/[\p{L}\p{N}_$]+/gu));
  const stillDeclared = ({ table }: Block): boolean =>
    schema === above.schema || table.split(/[^\p{L}\p{N}_$]+/u).every((word) => names.has(word));
  const keptHidden = data.length > 0 ? [] : above.hidden.filter(stillDeclared);
  return {
    schema,
    data: data.length > 0 ? data : above.data.filter(stillDeclared),
    hidden: hidden.length > 0 ? hidden : keptHidden,
  };
}

function reportRepeats(blocks: Block[], report: Report): void {
  const lines = new Map<string, number>();
  for (const { role, table, set, line } of blocks) {
    if (role.startsWith('sql wrong')) continue;
    const identity = JSON.stringify([role, table, set]);
    const first = lines.get(identity);
    if (first === undefined) lines.set(identity, line - 1);
    else report(line - 1, `This page already has such a "${role}" block, on line ${first}.`);
  }
}

function reportTitle({ heading, line }: Section, title: string, report: Report): void {
  if (title === '') report(line, 'This heading needs a title.');
  if (heading.length > MAX_TITLE_CHARACTERS) {
    report(line, `A title can have at most ${MAX_TITLE_CHARACTERS} characters.`);
  }
}

function readPages(sections: Section[], shared: Block[], report: Report): Page[] {
  const groups: { body: Section; asides: Section[] }[] = [];
  for (const section of sections) {
    const page = groups.at(-1);
    if (section.depth === 2) groups.push({ body: section, asides: [] });
    else if (section.depth === 1)
      report(section.line, 'A lesson has one title. Begin a page with "##".');
    else if (page) page.asides.push(section);
    else report(section.line, `"${section.heading}" must come after a page's "##" heading.`);
  }
  const surplus = groups[MAX_LESSON_PAGES];
  if (surplus) report(surplus.body.line, `A lesson can have at most ${MAX_LESSON_PAGES} pages.`);

  const lines = new Map<string, number>();
  let tables = takeOver({ data: [], hidden: [] }, shared);
  return groups.slice(0, MAX_LESSON_PAGES).map(({ body, asides }) => {
    const [, exercise, predict, title = ''] = PAGE_HEADING.exec(body.heading) ?? [];
    const id = slugOf(title);
    const twin = lines.get(id);
    if (twin !== undefined) report(body.line, `The page on line ${twin} has the same title.`);
    lines.set(id, body.line);
    reportTitle(body, title, report);

    const blocks = [body, ...asides].flatMap((section) => section.blocks);
    reportRepeats(blocks, report);
    tables = takeOver(tables, blocks);
    const marked = exercise ? 'exercise' : predict ? 'prediction' : null;
    return readPage({ id, title, marked, body, asides, blocks, tables }, report);
  });
}

function readIn(style: HeadingStyle, { markdown, file }: LessonFile): LessonReading {
  const problems: LessonProblem[] = [];
  const report: Report = (line, message) => problems.push({ file, line, message });
  const [preamble, head, ...sections] = readSections(
    markdown.replace(/^\uFEFF/, ''),
    style,
    report,
  );
  if (head?.depth !== 1 || preamble?.prose.length || preamble?.blocks.length) {
    const message = 'A lesson begins with its title, such as "# Tumbling windows".';
    return { lesson: null, problems: [{ file, line: 1, message }] };
  }
  reportTitle(head, head.heading, report);
  reportRepeats(head.blocks, report);
  for (const { role, line } of head.blocks) {
    if (role !== 'sql schema' && !role.startsWith('csv')) {
      report(line - 1, `A "${role}" block belongs on a page, below a "##" heading.`);
    }
  }
  const pages = readPages(sections, head.blocks, report);
  if (pages.length === 0)
    report(head.line, 'A lesson needs a page. Begin one with a "##" heading.');

  const lesson = { title: head.heading, summaryHtml: renderTokens(head.prose), pages };
  // What the first release stored opens at any size.
  if (style === 'lenient' && unfoldedLength(lesson) > MAX_UNFOLDED_CHARACTERS) {
    const most = MAX_UNFOLDED_CHARACTERS.toLocaleString('en');
    report(
      head.line,
      `The pages come to more than ${most} characters, counting tables on every page that takes them over.`,
    );
  }

  const [first, ...rest] = problems.sort((a, b) => a.line - b.line).slice(0, PROBLEMS_LISTED);
  return first ? { lesson: null, problems: [first, ...rest] } : { lesson, problems: [] };
}

/** Reads the format of docs/lessons.md. It reports all that is wrong, not only the first thing. */
export function readLesson(source: LessonFile): LessonReading {
  return readIn('lenient', source);
}

/** A lesson that was once accepted still opens, though its headings would be reported today. */
export function readStoredLesson(source: LessonFile): LessonReading {
  const reading = readLesson(source);
  return reading.lesson ? reading : readIn('exact', source);
}

export function describeProblem({ file, line, message }: LessonProblem): string {
  return `${file}:${line}: ${message}`;
}
