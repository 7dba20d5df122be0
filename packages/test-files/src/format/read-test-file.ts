import { DEFAULT_CHOICES, madeChoices } from '@streamfiddle/core/fiddles';
import { runInputSchema, type RunInput } from '@streamfiddle/core/trace';
import { isScalar, Scalar } from 'yaml';
import { Malformed, type Mistake } from './place';
import { schemaMistakes } from './schema-mistakes';
import { testFileSchema } from './schema';
import type {
  WrittenExpected,
  WrittenGiven,
  WrittenSent,
  WrittenSettings,
  WrittenTest,
} from './schema';
import type {
  Expectation,
  Given,
  InlineText,
  NamedFile,
  Path,
  TestCase,
  TestFile,
  TextSource,
} from './test-file';
import { YamlTree } from './yaml-tree';

const DEFAULT_SECONDS = 60;
const MOST_MISTAKES = 20;

class Reader {
  readonly mistakes: Mistake[] = [];
  readonly #tree: YamlTree;
  readonly #text: string;
  readonly #top: WrittenSettings;
  readonly #topGiven: Given[];
  readonly #names = new Set<string>();

  constructor(tree: YamlTree, text: string, top: WrittenSettings) {
    this.#tree = tree;
    this.#text = text;
    this.#top = top;
    this.#topGiven = this.#allGiven(top, []);
  }

  files(written: string | string[] | undefined, path: Path): NamedFile[] {
    return [written ?? []]
      .flat()
      .map((file, at) => ({ file, place: this.#tree.placeOf([...path, at]) }));
  }

  test(own: WrittenTest, path: Path): TestCase {
    const all = { ...this.#top, ...own };
    const pathOf = (key: keyof WrittenSettings): Path => (key in own ? [...path, key] : [key]);
    const sql = (key: 'schema' | 'query'): InlineText | null =>
      all[key] === undefined ? null : this.#inline(all[key], pathOf(key));
    const { name, mode = 'streaming', send = [], watermarks, clock, dates, decimal, allRows } = all;
    const given = [...this.#topGiven, ...this.#allGiven(own, path)];
    // Under expect, one line named error is the script's error, and not a sink's header.
    const { error: named, ...others } = own.expect ?? {};
    const isError =
      own.error === undefined && typeof named === 'string' && /^[^\n]+$/.test(named.trim());
    const test: TestCase = {
      name,
      place: this.#tree.placeOf(path),
      flinks: [...new Set([all.flink ?? DEFAULT_CHOICES.flink].flat())],
      schema: sql('schema'),
      files: this.files(all.sql, pathOf('sql')),
      query: sql('query'),
      vars: Object.fromEntries(
        Object.entries({ ...this.#top.vars, ...own.vars }).map(([key, value]) => [
          key,
          String(value),
        ]),
      ),
      fields: {
        mode,
        keepOpen: send.length > 0 || (all.keepOpen ?? false),
        ...madeChoices({ watermarks, clock }),
      },
      strict: all.strict ?? false,
      seconds: all.timeout ?? DEFAULT_SECONDS,
      reading: { dates, decimal, allRows },
      given: [...new Map(given.map((each) => [each.table, each])).values()],
      send: send.flatMap((each, at) => this.#sent(each, [...path, 'send', at])),
      expect: Object.entries(isError ? others : (own.expect ?? {})).map(([target, written]) =>
        this.#expectation(target, written, [...path, 'expect', target]),
      ),
      error: isError ? named : (own.error ?? null),
    };
    this.#checkWhole(test, path);
    return test;
  }

  #checkWhole(
    { name, schema, files, query, expect, error, send, fields }: TestCase,
    path: Path,
  ): void {
    if (this.#names.has(name)) this.#refuse([...path, 'name'], 'Another test has this name.');
    this.#names.add(name);
    if (!schema && files.length === 0 && !query) {
      this.#refuse(path, "This test has no SQL. Name the job's files under sql.");
    }
    if (expect.length === 0 && error === null) {
      this.#refuse(path, 'This test expects nothing. Give it rows under expect, or an error.');
    }
    if (send.length > 0 && fields.mode === 'batch') {
      this.#refuse(
        [...path, 'send'],
        'Nothing can be sent in batch mode. Put the rows under given.',
      );
    }
  }

  #refuse(path: Path, message: string): void {
    this.mistakes.push({ place: this.#tree.placeOf(path, 'key'), message });
  }

  #inline(text: string, path: Path): InlineText {
    const { target } = this.#tree.at(path);
    const place = this.#tree.placeAt(target?.range[0] ?? 0);
    if (!isScalar(target) || target.type !== Scalar.BLOCK_LITERAL)
      return { text, place, isBlock: false };
    const indent = /\n( *)\S/.exec(this.#text.slice(target.range[0], target.range[1]))?.[1] ?? '';
    return {
      text,
      place: { ...place, line: place.line + 1, column: indent.length + 1 },
      isBlock: true,
    };
  }

  #source(written: string | { file: string }, path: Path): TextSource {
    return typeof written === 'string'
      ? this.#inline(written, path)
      : { file: written.file, place: this.#tree.placeOf([...path, 'file']) };
  }

  /** YAML folds the lines of any other text into one, which would read as a header with no rows. */
  #lines(written: string | { file: string }, path: Path): TextSource {
    const { target } = this.#tree.at(path);
    if (isScalar(target) && target.type !== Scalar.BLOCK_LITERAL) {
      const source = this.#text.slice(target.range[0], target.range[1]).trim();
      const body = target.type === Scalar.BLOCK_FOLDED ? source.replace(/.*\n/, '') : source;
      if (/[^\\\r]\r?\n/.test(body)) {
        this.#refuse(
          path,
          'YAML joins these lines into one. Put | after the colon to keep them apart.',
        );
      }
    }
    return this.#source(written, path);
  }

  #allGiven(settings: WrittenSettings, path: Path): Given[] {
    const { given = {}, data = {}, messages = {}, messageEnvelope = {} } = settings;
    const ofField = (field: 'data' | 'messages', [table, text]: [string, string]): Given => ({
      table,
      place: this.#tree.placeOf([...path, field, table], 'key'),
      form: field === 'data' ? 'rows' : 'messages',
      source: this.#lines(text, [...path, field, table]),
    });
    const all = [
      ...Object.entries(data).map((entry) => ofField('data', entry)),
      ...Object.entries(messages).map((entry) => ofField('messages', entry)),
      ...Object.entries(given).flatMap(([table, written]) =>
        this.#given(table, written, [...path, 'given', table]),
      ),
    ];
    const tables = new Set<string>();
    for (const each of all) {
      if (tables.has(each.table)) {
        this.mistakes.push({ place: each.place, message: `${each.table} is given twice.` });
      }
      tables.add(each.table);
      if (Object.hasOwn(messageEnvelope, each.table)) each.envelope ??= messageEnvelope[each.table];
    }
    return all;
  }

  #given(table: string, written: WrittenGiven, path: Path): Given[] {
    const named = { table, place: this.#tree.placeOf(path, 'key') };
    if (typeof written === 'string')
      return [{ ...named, form: 'rows', source: this.#lines(written, path) }];
    const { file, messages, envelope } = written;
    if (messages !== undefined && file === undefined) {
      return [
        {
          ...named,
          form: 'messages',
          source: this.#lines(messages, [...path, 'messages']),
          envelope,
        },
      ];
    }
    if (file !== undefined && messages === undefined && envelope === undefined) {
      return [{ ...named, form: 'rows', source: this.#source({ file }, path) }];
    }
    this.#refuse(
      path,
      `${table} takes either file, for rows, or messages. Messages in a file are messages: {file: …}.`,
    );
    return [];
  }

  #expectation(name: string, written: WrittenExpected, path: Path): Expectation {
    const named = { name, place: this.#tree.placeOf(path, 'key') };
    const of = (
      form: Expectation['form'],
      value: string | { file: string } | null,
      at: Path,
    ): Expectation => ({
      ...named,
      form,
      source:
        value === null ? null : form === 'error' ? this.#source(value, at) : this.#lines(value, at),
      path: at,
    });
    if (typeof written === 'string' || written === null) return of('table', written, path);
    const { file, changelog = null, error } = written;
    if (Object.keys(written).length !== 1 || error?.trim() === '') {
      this.#refuse(path, `${name} takes rows, or one of file, changelog and error.`);
    }
    if (file !== undefined) return of('table', { file }, path);
    return error === undefined
      ? of('changelog', changelog, [...path, 'changelog'])
      : of('error', error, [...path, 'error']);
  }

  #sent(written: WrittenSent, path: Path): TestCase['send'] {
    const input: RunInput | undefined = runInputSchema.safeParse(written).data;
    // The wire's schema drops the keys that do not belong with the others.
    if (input && Object.keys(input).length === Object.keys(written).length) {
      return [{ input, place: this.#tree.placeOf(path) }];
    }
    this.#refuse(
      path,
      'Send a table with one of values, message and watermark; or advanceMs; or end.',
    );
    return [];
  }
}

function malformed(mistakes: Mistake[]): Malformed {
  const inOrder = mistakes.sort(
    (a, b) => a.place.line - b.place.line || a.place.column - b.place.column,
  );
  return new Malformed(...inOrder.slice(0, MOST_MISTAKES));
}

/** As YAML reads it: with no byte order mark, and with plain line ends. */
export function plainText(text: string): string {
  return text.replace(/^\uFEFF/, '').replace(/\r\r?\n|\r/g, '\n');
}

/** Reads the text of a `*.test.yaml`. It opens no other file. Throws Malformed. */
export function readTestFile(file: string, written: string): TestFile {
  const text = plainText(written);
  const tree = new YamlTree(file, text);
  const parsed = testFileSchema.safeParse(tree.root.value ?? {});
  if (!parsed.success) throw malformed(schemaMistakes(parsed.error.issues, tree));
  const { tests, jars, ...top } = parsed.data;
  const reader = new Reader(tree, text, top);
  const read = {
    jars: reader.files(jars, ['jars']),
    tests: tests.map((test, index) => reader.test(test, ['tests', index])),
  };
  if (reader.mistakes.length > 0) throw malformed(reader.mistakes);
  return read;
}
