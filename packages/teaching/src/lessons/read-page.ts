import { madeChoices } from '@streamfiddle/core/fiddles';
import type { Token } from 'markdown-it';
import { MAX_HIDDEN_SETS, type Exercise, type TableData } from '../exercises/exercise';
import type { Choice, ExercisePage, Page, RunLines, WrongAnswer } from './lesson';
import { renderTokens } from './prose';
import { lineOf, type Block, type Report, type Role, type Section } from './sections';
import { readSettings, type Settings } from './settings';

/** The tables that a page declares, or takes over from the pages above it. */
export interface Tables {
  schema?: Block;
  data: Block[];
  hidden: Block[];
}

export interface PageSource {
  id: string;
  title: string;
  /** What the heading's prefix says the page is. */
  marked: 'exercise' | 'prediction' | null;
  body: Section;
  /** Hints and explanations. */
  asides: Section[];
  blocks: Block[];
  tables: Tables;
}

const EXERCISE_ROLES: Role[] = [
  'sql solution',
  'sql solution schema',
  'sql wrong',
  'sql wrong schema',
];
const PRINTED_CHANGE = /^(\+I|-U|\+U|-D)\[.*\]$/;

export function withRole(blocks: Block[], role: Role): Block[] {
  return blocks.filter((block) => block.role === role);
}

function dataOf(blocks: Block[]): TableData {
  return Object.fromEntries(blocks.map(({ table, text }) => [table, text]));
}

function linesOf(blocks: Block[]): Record<string, number> {
  return Object.fromEntries(blocks.map(({ table, line }) => [table, line]));
}

function readAsides(source: PageSource, name: 'hint' | 'explanation'): string[] {
  return source.asides
    .filter(({ aside }) => aside === name)
    .map(({ prose }) => renderTokens(prose));
}

type RunnableFields = Pick<
  ExercisePage,
  'id' | 'title' | 'line' | 'html' | 'fiddle' | 'view' | 'lines'
>;

function readExercise(
  source: PageSource,
  fields: RunnableFields,
  settings: Settings,
  report: Report,
): ExercisePage {
  const { blocks, tables } = source;
  const [solution] = withRole(blocks, 'sql solution');
  const [solutionSchema] = withRole(blocks, 'sql solution schema');
  const wrongSchemas = withRole(blocks, 'sql wrong schema');
  const editableSchema = settings.editableSchema || solutionSchema !== undefined;
  const { query: starter, ...setup } = fields.fiddle;
  // Where only the schema needs repair, the query that the learner is given is the solution's too.
  const query = solution?.text ?? (solutionSchema ? starter : '');
  if (query.trim() === '') report(fields.line, 'This exercise needs a "sql solution" block.');
  if (wrongSchemas[0] && !editableSchema) {
    report(wrongSchemas[0].line - 1, 'A wrong schema needs the setting "editableSchema: true".');
  }

  const sets = [...new Set(tables.hidden.map(({ set }) => set))].sort();
  const hidden = sets.map((set) => tables.hidden.filter((block) => block.set === set));
  if (sets.length > MAX_HIDDEN_SETS) {
    report(fields.line, `An exercise can have at most ${MAX_HIDDEN_SETS} sets of hidden data.`);
  }
  const exercise: Exercise = {
    ...setup,
    title: fields.title,
    prompt: '',
    hints: [],
    hiddenData: hidden.map(dataOf),
    solution: query,
    solutionSchema: solutionSchema?.text,
    compare: settings.compare,
    ordered: settings.ordered,
    editableSchema,
    starter,
  };

  const solutionLines: RunLines = {
    ...fields.lines,
    schema: solutionSchema?.line ?? fields.lines.schema,
    query: solution?.line ?? fields.lines.query,
  };
  const wrongAnswer = ({ text, line }: Block, panel: 'schema' | 'query'): WrongAnswer => ({
    attempt: { query, schema: solutionSchema?.text, [panel]: text },
    line,
    lines: { ...solutionLines, [panel]: line },
  });
  return {
    ...fields,
    kind: 'exercise',
    exercise,
    hintsHtml: readAsides(source, 'hint'),
    explanationHtml: readAsides(source, 'explanation').join(''),
    wrongAnswers: [
      ...withRole(blocks, 'sql wrong').map((block) => wrongAnswer(block, 'query')),
      ...wrongSchemas.map((block) => wrongAnswer(block, 'schema')),
    ],
    solutionLines,
    hiddenLines: hidden.map(linesOf),
  };
}

function readChoices(list: Token[], report: Report): Choice[] {
  const seen = new Set<string>();
  return list
    .filter((token) => token.type === 'inline')
    .map((item) => {
      const changes = (item.children ?? [])
        .filter((child) => child.type === 'code_inline')
        .map((child) => child.content);
      const misspelt = changes.find((change) => !PRINTED_CHANGE.test(change));
      const identity = JSON.stringify(changes.toSorted());
      if (misspelt !== undefined) {
        report(lineOf(item), `"${misspelt}" is not a change. Write one as \`+I[ann, 1]\`.`);
      } else if (seen.has(identity)) {
        report(lineOf(item), 'This choice predicts the same as an earlier one.');
      }
      seen.add(identity);
      return { html: renderTokens([item]), changes };
    });
}

function reportStrays(source: PageSource, kind: Page['kind'], report: Report): void {
  if (kind === 'exercise') return;
  const advice = 'belongs in an exercise. Begin the heading with "Exercise:".';
  for (const { role, line } of source.blocks) {
    if (EXERCISE_ROLES.includes(role)) report(line - 1, `A "${role}" block ${advice}`);
  }
  for (const { heading, aside, line } of source.asides) {
    if (kind !== 'prediction' || aside === 'hint') report(line, `"${heading}" ${advice}`);
  }
}

export function readPage(source: PageSource, report: Report): Page {
  const { id, title, body, blocks, tables } = source;
  const [query] = withRole(blocks, 'sql query');
  const kind = source.marked ?? (query ? 'fiddle' : 'text');
  const settings = readSettings(withRole(blocks, 'yaml settings')[0], kind, report);
  reportStrays(source, kind, report);

  const { line, prose } = body;
  const base = { id, title, line, html: renderTokens(prose) };
  if (kind === 'text') return { ...base, kind };

  const fields: RunnableFields = {
    ...base,
    fiddle: {
      schema: tables.schema?.text ?? '',
      query: query?.text ?? '',
      mode: settings.mode,
      data: dataOf(tables.data),
      keepOpen: settings.keepOpen,
      ...madeChoices(settings),
    },
    view: settings.view,
    lines: {
      schema: tables.schema?.line ?? line,
      query: query?.line ?? line,
      data: linesOf(tables.data),
    },
  };
  if (kind === 'fiddle') return { ...fields, kind, fails: settings.fails };
  if (kind === 'exercise') return readExercise(source, fields, settings, report);

  const start = prose.findLastIndex(
    ({ type, level }) => type === 'bullet_list_open' && level === 0,
  );
  const end = prose.findLastIndex(({ type }) => type === 'bullet_list_close');
  const list = start === -1 ? [] : prose.slice(start, end + 1);
  const choices = readChoices(list, report);
  if (!query) report(line, 'This prediction needs a "sql query" block.');
  if (choices.length < 2) report(line, 'This prediction needs a list of at least two choices.');
  return {
    ...fields,
    kind,
    html: renderTokens(prose.filter((token) => !list.includes(token))),
    choices,
    choicesLine: list[0] ? lineOf(list[0]) : line,
    event: settings.event,
    explanationHtml: readAsides(source, 'explanation').join(''),
  };
}
