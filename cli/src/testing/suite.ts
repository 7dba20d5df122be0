import type { Flink } from '@streamfiddle/core/fiddles';
import {
  Malformed,
  plainText,
  readTestFile,
  TEST_FILE_LIMITS,
} from '@streamfiddle/test-files/format';
import type {
  Mistake,
  NamedFile,
  Place,
  TestCase,
  TextSource,
} from '@streamfiddle/test-files/format';
import { TestScript, type Environment } from '@streamfiddle/test-files/script';
import { createHash } from 'node:crypto';
import { readFileSync, statSync } from 'node:fs';
import { dirname, isAbsolute, join } from 'node:path';
import { decodeText, unreadable } from '../running/input-files';
import { checkedJar } from '../stack/function-jars';
import { messageOf, Problem } from '../terminal/problem';

/** One test on one version of Flink. */
export interface Trial {
  suite: Suite;
  test: TestCase;
  flink: Flink;
  title: string;
  script: TestScript;
  /** The same for as long as nothing changes that its verdict depends on. */
  fingerprint: string;
}

export interface SuiteOptions {
  environment: Environment;
  /** For every file, besides its own. */
  jars: string[];
  /** In place of the versions that the file names. */
  flink?: Flink | undefined;
  mostDataBytes: number;
}

export function stampOf(path: string): string {
  try {
    const { ino, size, mtimeMs, ctimeMs } = statSync(path);
    return [ino, size, mtimeMs, ctimeMs].join();
  } catch {
    return 'missing';
  }
}

function at<Value>(place: Place, read: () => Value): Value {
  try {
    return read();
  } catch (error) {
    throw error instanceof Problem ? new Malformed({ place, message: messageOf(error) }) : error;
  }
}

/** A test file and all that it names, as they were at one moment. */
export class Suite {
  readonly file: string;
  readonly trials: Trial[] = [];
  /** With any of these, none of its tests is run. */
  readonly mistakes: Mistake[] = [];
  /** Each file that it was read from, or would have been. */
  readonly stamps = new Map<string, string>();
  jars: string[] = [];

  readonly #options: SuiteOptions;
  readonly #contents = new Map<string, { bytes: Buffer; digest: string }>();
  readonly #scripts = new Map<string, TestScript>();

  constructor(file: string, options: SuiteOptions) {
    this.file = file;
    this.#options = options;
    this.#collecting(() => {
      const text = at({ file, line: 1, column: 1 }, () =>
        decodeText(file, this.#read(file, TEST_FILE_LIMITS.characters).bytes),
      );
      const { jars, tests } = readTestFile(file, text);
      this.jars = [...options.jars, ...jars.map((jar) => this.pathOf(jar))];
      for (const jar of this.jars) this.stamps.set(jar, stampOf(jar));
      for (const jar of jars)
        this.#collecting(() => at(jar.place, () => checkedJar(this.pathOf(jar))));
      for (const test of tests) this.#collecting(() => this.#add(test));
    });
    if (this.mistakes.length > 0) this.trials.length = 0;
  }

  get isCurrent(): boolean {
    return [...this.stamps].every(([path, stamp]) => stampOf(path) === stamp);
  }

  /** The test file itself. */
  get bytes(): Buffer {
    return this.#read(this.file, TEST_FILE_LIMITS.characters).bytes;
  }

  pathOf({ file }: NamedFile): string {
    // A file that was written on Windows names its neighbours with backslashes.
    return isAbsolute(file) ? file : join(dirname(this.file), file.replaceAll('\\', '/'));
  }

  bytesOf(source: TextSource): Buffer {
    return 'text' in source ? Buffer.from(source.text) : this.#named(source).bytes;
  }

  textOf(source: TextSource): string {
    if ('text' in source) return source.text;
    return plainText(at(source.place, () => decodeText(this.pathOf(source), this.bytesOf(source))));
  }

  #collecting(read: () => unknown): void {
    try {
      read();
    } catch (error) {
      if (!(error instanceof Malformed)) throw error;
      const known = new Set(this.mistakes.map((each) => JSON.stringify(each)));
      this.mistakes.push(...error.mistakes.filter((each) => !known.has(JSON.stringify(each))));
    }
  }

  #named(source: NamedFile): { bytes: Buffer; digest: string } {
    return at(source.place, () => this.#read(this.pathOf(source), this.#options.mostDataBytes));
  }

  #read(path: string, mostBytes: number): { bytes: Buffer; digest: string } {
    const known = this.#contents.get(path);
    if (known) return known;
    this.stamps.set(path, stampOf(path));
    try {
      const stats = statSync(path);
      if (!stats.isFile() && !stats.isDirectory()) throw new Error('it is not an ordinary file');
      if (stats.size > mostBytes)
        throw new Error(`it has more than ${mostBytes.toLocaleString('en')} bytes`);
      const bytes = readFileSync(path);
      const content = { bytes, digest: createHash('sha256').update(bytes).digest('base64') };
      this.#contents.set(path, content);
      return content;
    } catch (error) {
      throw unreadable(path, error);
    }
  }

  scriptOf(test: TestCase, environment: Environment): TestScript {
    const files = test.files.map((source) => ({
      source: { ...source, file: this.pathOf(source) },
      text: this.textOf(source),
    }));
    return new TestScript(test, files, environment);
  }

  #add(test: TestCase): void {
    const { schema, files, query, vars, given, expect } = test;
    const key = JSON.stringify([schema, files, query, vars]);
    const script = this.#scripts.get(key) ?? this.scriptOf(test, this.#options.environment);
    this.#scripts.set(key, script);
    const named = [...files, ...[...given, ...expect].map(({ source }) => source)].flatMap(
      (source) => (source && 'file' in source ? [this.#named(source).digest] : []),
    );
    const parts = JSON.stringify(
      [this.file, test, named, this.jars.map((jar) => this.stamps.get(jar))],
      (name, value: unknown) =>
        // Where a test stands in its file changes nothing. A column may have one of these names too.
        (name === 'place' || name === 'path') && typeof value === 'object' ? undefined : value,
    );
    const flinks = this.#options.flink ? [this.#options.flink] : test.flinks;
    for (const flink of flinks) {
      const title = flinks.length > 1 ? `${test.name} [Flink ${flink}]` : test.name;
      const fingerprint = createHash('sha256')
        .update(flink + parts)
        .digest('base64');
      this.trials.push({ suite: this, test, flink, title, script, fingerprint });
    }
  }
}
