import { counted } from '@streamfiddle/table-data/cells';
import { isAlias, isMap, isScalar, isSeq, Lexer, LineCounter, parseDocument } from 'yaml';
import type { ParsedNode, YAMLMap } from 'yaml';
import { Malformed, type Place } from './place';
import type { Path } from './test-file';

export const TEST_FILE_LIMITS = {
  characters: 8_000_000,
  /** Keys, values and punctuation, which cost far more to parse than the lines of a block. */
  tokens: 400_000,
  /** Each use of an alias counts all that it stands for. */
  values: 200_000,
  depth: 20,
  tests: 2000,
} as const;

/** One value as it is written. */
export interface Written {
  /** Null for the whole file, and in a list. */
  key: ParsedNode | null;
  /** An alias is left as it is. Null where a key has no value. */
  node: ParsedNode | null;
  /** What an alias stands for, and otherwise the same node. */
  target: ParsedNode | null;
  parts: Map<string | number, Written>;
  /** Numbers stay text, so that 1.20 and long ids keep their digits. */
  value: unknown;
  /** How many values it is made of. */
  size: number;
}

const SYNTAX_ADVICE: Record<string, string> = {
  TAB_AS_INDENT: 'YAML is indented with spaces, not tabs.',
  MULTIPLE_DOCS: 'A test file is one YAML document. Remove this ---.',
  MULTILINE_IMPLICIT_KEY:
    'Rows go in a block: end the line above them with | and indent them all alike.',
  BLOCK_AS_IMPLICIT_KEY:
    'A key is not expected here. Check the indentation, and put quotes around text that holds ": ".',
  RESOURCE_EXHAUSTION: 'This is nested too deeply.',
};

/** A YAML file as plain values that remember their places. Throws Malformed. */
export class YamlTree {
  readonly root: Written;
  readonly #file: string;
  readonly #lines = new LineCounter();
  readonly #anchors = new Map<string, Written>();

  constructor(file: string, text: string) {
    this.#file = file;
    this.#checkSize(text);
    // The library's own check for repeated keys is quadratic.
    const options = { lineCounter: this.#lines, uniqueKeys: false, prettyErrors: false };
    let document;
    try {
      document = parseDocument(text, options);
    } catch (error) {
      if (!(error instanceof RangeError)) throw error;
      throw this.#malformed(0, 'The file is nested too deeply.');
    }
    const [error] = [...document.errors, ...document.warnings];
    if (error) {
      const message = SYNTAX_ADVICE[error.code] ?? `This is not valid YAML: ${error.message}.`;
      throw this.#malformed(error.pos[0], message);
    }
    this.root = this.#read(null, document.contents, 0);
  }

  placeAt(offset: number): Place {
    const { line, col } = offset === 0 ? { line: 1, col: 1 } : this.#lines.linePos(offset);
    return { file: this.#file, line, column: col };
  }

  /** Each value on the way, as far as the file has them. */
  trail(path: Path): Written[] {
    const trail = [this.root];
    for (const step of path) {
      const next = trail.at(-1)?.parts.get(step);
      if (!next) break;
      trail.push(next);
    }
    return trail;
  }

  at(path: Path): Written {
    return this.trail(path).at(-1) ?? this.root;
  }

  placeOf(path: Path, part: 'key' | 'value' = 'value'): Place {
    const { key, node, value } = this.at(path);
    const shown = part === 'key' || value === null ? (key ?? node) : node;
    return this.placeAt(shown?.range[0] ?? 0);
  }

  #malformed(offset: number, message: string): Malformed {
    return new Malformed({ place: this.placeAt(offset), message });
  }

  #tooLarge(offset: number, limit: number, noun: string): Malformed {
    return this.#malformed(
      offset,
      `A test file may have ${counted(limit, noun)}. Split it, or move rows into files.`,
    );
  }

  #checkSize(text: string): void {
    const { characters, tokens, depth } = TEST_FILE_LIMITS;
    if (text.length > characters) throw this.#tooLarge(0, characters, 'character');
    let [count, open] = [0, 0];
    for (const token of new Lexer().lex(text)) {
      if (++count > tokens) throw this.#tooLarge(0, tokens, 'YAML token');
      if (token === '[' || token === '{') open++;
      if (token === ']' || token === '}') open = Math.max(0, open - 1);
      if (open > depth) throw this.#malformed(0, 'The file is nested too deeply.');
    }
  }

  #read(key: ParsedNode | null, node: ParsedNode | null, depth: number): Written {
    const written: Written = { key, node, target: node, parts: new Map(), value: null, size: 1 };
    if (!node) return written;
    const [offset] = node.range;
    if (depth > TEST_FILE_LIMITS.depth) throw this.#malformed(offset, 'This is nested too deeply.');
    if (isAlias(node)) {
      const anchored = this.#anchors.get(node.source);
      if (anchored) return { ...anchored, key, node };
      throw this.#malformed(offset, `Nothing above is anchored as &${node.source}.`);
    }
    if (isScalar(node)) {
      const isPlain = node.value === null || typeof node.value === 'boolean';
      written.value = isPlain ? node.value : node.source;
    } else if (isSeq(node)) {
      const items = node.items.map((item) => this.#read(null, item, depth + 1));
      written.parts = new Map(items.entries());
      written.value = items.map(({ value }) => value);
    } else if (isMap(node)) {
      written.parts = this.#readEntries(node, depth);
      written.value = Object.fromEntries(
        [...written.parts].map(([name, { value }]) => [name, value]),
      );
    }
    for (const { size } of written.parts.values()) written.size += size;
    if (written.size > TEST_FILE_LIMITS.values) {
      throw this.#tooLarge(offset, TEST_FILE_LIMITS.values, 'value');
    }
    if (node.anchor) this.#anchors.set(node.anchor, written);
    return written;
  }

  #readEntries({ items, range }: YAMLMap.Parsed, depth: number): Written['parts'] {
    const own: Written['parts'] = new Map();
    let size = 0;
    for (const { key, value } of items) {
      if (!isScalar(key) || key.source === '__proto__') {
        throw this.#malformed(
          key.range[0],
          'A key must be a name. Put quotes around text that starts with { or [.',
        );
      }
      if (own.has(key.source)) throw this.#malformed(key.range[0], `${key.source} is given twice.`);
      const entry = this.#read(key, value, depth + 1);
      own.set(key.source, entry);
      size += entry.size;
      if (size > TEST_FILE_LIMITS.values)
        throw this.#tooLarge(range[0], TEST_FILE_LIMITS.values, 'value');
    }
    const merged = own.get('<<');
    if (!merged) return own;
    own.delete('<<');
    const sources = isSeq(merged.target) ? [...merged.parts.values()].reverse() : [merged];
    if (!sources.every(({ target }) => isMap(target))) {
      throw this.#malformed(merged.key?.range[0] ?? 0, '<< takes the alias of a mapping.');
    }
    return new Map([...sources.flatMap(({ parts }) => [...parts]), ...own]);
  }
}
