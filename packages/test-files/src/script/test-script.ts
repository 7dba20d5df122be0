import type { Panel } from '@streamfiddle/core/fiddles';
import { applyEdits, codeTokens, isWord, positionAt, type TextEdit } from '@streamfiddle/sql';
import { Malformed, type Mistake, type Place } from '../format/place';
import { placeWithin, type TestCase, type TextSource } from '../format/test-file';
import { findPlaceholders } from './placeholders';

export interface SqlPiece {
  source: TextSource;
  text: string;
}

/** A place in the SQL as its author wrote it. */
export interface SqlPlace {
  place: Place;
  /** The line, with its placeholders unfilled, and the place's column in it. */
  line: string;
  column: number;
}

interface Placed extends SqlPiece {
  panel: Panel;
  start: number;
  fills: TextEdit[];
}

/** Gives a variable's value, or undefined. */
export type Environment = (name: string, fallback?: string) => string | undefined;

function writes(sql: string): boolean {
  return codeTokens(sql).some((token) => isWord(token, 'INSERT'));
}

/** A file's last statement needs no semicolon until another follows it. */
function closing(sql: string): string {
  const ended = (codeTokens(sql).at(-1)?.text ?? ';') === ';';
  return `${sql.endsWith('\n') ? '' : '\n'}${ended ? '' : ';\n'}\n`;
}

/** A test's SQL as the two panels of a fiddle, which remember where each part came from. */
export class TestScript {
  readonly panels: Record<Panel, string> = { schema: '', query: '' };
  /** What the environment filled in, by name. */
  readonly fromEnvironment = new Map<string, string>();
  /** All of the SQL before any placeholder was filled. */
  readonly written: string[];
  readonly #pieces: Placed[] = [];

  /** `files` are the texts of the test's files. Throws Malformed for a placeholder with no value. */
  constructor(
    test: Pick<TestCase, 'schema' | 'query' | 'vars'>,
    files: SqlPiece[],
    environment: Environment,
  ) {
    const inline = (source: TestCase['query']): SqlPiece[] =>
      source ? [{ source, text: source.text }] : [];
    const pieces = [...inline(test.schema), ...files, ...inline(test.query)];
    this.written = pieces.map(({ text }) => text);
    const mistakes = new Map<string, Mistake>();
    let panel: Panel = 'schema';
    for (const [index, piece] of pieces.entries()) {
      const isJob = piece.source !== test.schema && writes(piece.text);
      if (isJob || index === pieces.length - 1) panel = 'query';
      const fills = findPlaceholders(piece.text).map(({ name, fallback, from, to }): TextEdit => {
        const own = Object.hasOwn(test.vars, name) ? test.vars[name] : undefined;
        const outside = own === undefined ? environment(name, fallback) : undefined;
        if (outside !== undefined) this.fromEnvironment.set(name, outside);
        const insert = own ?? (outside === '' ? (fallback ?? '') : (outside ?? fallback));
        if (insert === undefined && !mistakes.has(name)) {
          const message = `\${${name}} has no value. Give it one under vars, or in the environment.`;
          mistakes.set(name, { place: placeIn(piece, from).place, message });
        }
        return { from, to, insert: insert ?? '' };
      });
      if (this.panels[panel] !== '') this.panels[panel] += closing(this.panels[panel]);
      this.#pieces.push({ ...piece, panel, start: this.panels[panel].length, fills });
      this.panels[panel] += applyEdits(piece.text, fills);
    }
    if (mistakes.size > 0) throw new Malformed(...[...mistakes.values()].slice(0, 20));
  }

  locate(panel: Panel, offset: number): SqlPlace | null {
    const piece = this.#pieces.findLast((each) => each.panel === panel && each.start <= offset);
    if (!piece) return null;
    let at = offset - piece.start;
    for (const { from, to, insert } of piece.fills) {
      if (at <= from) break;
      if (at < from + insert.length) return placeIn(piece, from);
      at += to - from - insert.length;
    }
    return placeIn(piece, at);
  }
}

function placeIn({ source, text }: SqlPiece, offset: number): SqlPlace {
  const { line, column } = positionAt(text, offset);
  return {
    place: placeWithin(source, line, column),
    line: text.split('\n')[line - 1] ?? '',
    column,
  };
}
