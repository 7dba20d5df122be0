import { madeChoices } from '@streamfiddle/core/fiddles';
import type { Exercise, TableData } from '../exercises/exercise';
import { parseProse } from './prose';

/** The fence outgrows any run of backticks in the text, so no SQL or cell can end it. */
function block(info: string, text: string): string {
  const longest = (text.match(/`+/g) ?? []).reduce((most, run) => Math.max(most, run.length), 2);
  const fence = (info.includes('`') ? '~' : '`').repeat(longest + 1);
  return `${fence}${info}\n${text}\n${fence}`;
}

function dataBlocks(role: string, data: TableData): string[] {
  return Object.entries(data).map(([table, csv]) =>
    block(`csv ${role} ${table}`, csv.replace(/\r?\n$/, '')),
  );
}

function headingText(title: string): string {
  return title.replace(/\s+/g, ' ').replace(/[\\`*_[\]<>&#~]/g, '\\$&');
}

/** Prose whose headings or fences would mean something in a lesson goes into a quotation. */
function contained(markdown: string): string {
  const structural = parseProse(markdown).some(
    ({ type, level }) => level === 0 && (type === 'heading_open' || type === 'fence'),
  );
  return structural ? markdown.replace(/^/gm, '> ') : markdown;
}

/** One exercise as a lesson file, which `readLesson` reads back as the same exercise. */
export function writeLesson(exercise: Exercise): string {
  const { mode, keepOpen, compare, ordered, editableSchema, solutionSchema } = exercise;
  const settings = [
    mode !== 'streaming' && `mode: ${mode}`,
    keepOpen && 'keepOpen: true',
    ...Object.entries(madeChoices(exercise)).map(([name, choice]) => `${name}: ${choice}`),
    compare !== 'table' && `compare: ${compare}`,
    ordered && 'ordered: true',
    editableSchema && 'editableSchema: true',
  ].filter(Boolean);
  const parts = [
    `# ${headingText(exercise.title)}`,
    `## Exercise: ${headingText(exercise.title)}`,
    contained(exercise.prompt.trim()),
    settings.length > 0 && block('yaml settings', settings.join('\n')),
    exercise.schema && block('sql schema', exercise.schema),
    ...dataBlocks('data', exercise.data),
    ...exercise.hiddenData.flatMap((data, index) =>
      dataBlocks(index === 0 ? 'hidden' : `hidden-${index + 1}`, data),
    ),
    exercise.starter && block('sql query', exercise.starter),
    solutionSchema !== undefined && block('sql solution schema', solutionSchema),
    block('sql solution', exercise.solution),
    ...exercise.hints.map((hint) => `### Hint\n\n${contained(hint.trim())}`),
  ];
  return `${parts.filter(Boolean).join('\n\n')}\n`;
}
