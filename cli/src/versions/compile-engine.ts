import type { Flink } from '@streamfiddle/core/fiddles';
import { execa } from 'execa';
import * as fs from 'node:fs';
import { basename, delimiter, dirname, join } from 'node:path';
import { Problem } from '../terminal/problem';
import { readTable, sha256Of, versionFolder } from './pinned-jars';

const QUICK_JVM = ['-J-XX:TieredStopAtLevel=1', '-J-XX:+UseSerialGC'];
/** This jar holds datagen, but also registers factories that read and write files. */
const BRIDGE = 'flink-table-api-java-bridge';

/** By their paths within the folder. */
function readFiles(folder: string): [path: string, text: string][] {
  return fs
    .readdirSync(folder, { recursive: true, encoding: 'utf8' })
    .filter((path) => fs.statSync(join(folder, path)).isFile())
    .sort()
    .map((path) => [path, fs.readFileSync(join(folder, path), 'utf8')]);
}

function writeFiles(folder: string, files: Iterable<[string, string]>): void {
  for (const [path, text] of files) {
    fs.mkdirSync(dirname(join(folder, path)), { recursive: true });
    fs.writeFileSync(join(folder, path), text);
  }
}

/** The engine's source as this version needs it: its own classes in place, and imports that hold. */
function sourceFor(flink: Flink): Record<'java' | 'resources', [string, string][]> {
  const own = versionFolder(flink);
  const main = join(own, '..', '..', 'src', 'main');
  const moves = readTable(join(own, 'moved.txt'));
  const moved = (name: string): string => {
    const [from, to = ''] = moves.find(([prefix = '']) => name.startsWith(prefix)) ?? [];
    return from === undefined ? name : to + name.slice(from.length);
  };
  const shared = readFiles(join(main, 'java')).map(([path, text]): [string, string] => [
    path,
    text.replace(/(?<=^import (?:static )?)[\w.]+(?=;)/gm, moved),
  ]);
  return {
    java: [...new Map([...shared, ...readFiles(join(own, 'java'))])],
    resources: readFiles(join(main, 'resources')),
  };
}

function stampOf(flink: Flink, jars: string): string {
  return sha256Of(JSON.stringify([basename(jars), sourceFor(flink)]));
}

export function isCompiled(flink: Flink, jars: string): boolean {
  const stamp = join(versionFolder(flink), 'dist', 'stamp');
  return fs.existsSync(stamp) && fs.readFileSync(stamp, 'utf8') === stampOf(flink, jars);
}

/** Builds the version's dist/ from a checkout's source, against the jars in that folder. */
export async function compileEngine(flink: Flink, jars: string, jdk: string): Promise<void> {
  const [target, dist] = [join(versionFolder(flink), 'target'), join(versionFolder(flink), 'dist')];
  const classes = join(target, 'classes');
  const stamp = stampOf(flink, jars);
  const { java, resources } = sourceFor(flink);

  async function run(tool: string, cwd: string, args: string[]): Promise<void> {
    const { failed, all } = await execa(join(jdk, 'bin', tool), [...QUICK_JVM, ...args], {
      cwd,
      all: true,
      reject: false,
    });
    if (failed) throw new Problem(`The engine does not build on Flink ${flink}:\n${all}`);
  }

  fs.rmSync(target, { recursive: true, force: true });
  writeFiles(join(target, 'java'), java);
  writeFiles(classes, resources);
  const classpath = ['lib', 'stock'].map((folder) => join(jars, folder, '*')).join(delimiter);
  await run('javac', join(target, 'java'), [
    ...['--release', '17', '-encoding', 'UTF-8', '-g', '-proc:none', '-nowarn', '-Xlint:none'],
    ...['-cp', classpath, '-d', classes, ...java.map(([path]) => path)],
  ]);
  // The stock gateway must not see our classes that hide Flink's, nor our service files.
  await run('jar', classes, ['cf', '../engine-stock.jar', 'dev', 'simplelogger.properties']);
  const bridge = fs.readdirSync(join(jars, 'stock')).find((name) => name.startsWith(BRIDGE));
  await run('jar', classes, ['xf', join(jars, 'stock', bridge ?? BRIDGE), 'org']);
  for (const path of fs.readdirSync(join(classes, 'org'), { recursive: true, encoding: 'utf8' })) {
    if (path.includes('Csv')) fs.rmSync(join(classes, 'org', path));
  }
  await run('jar', classes, ['cfm', '../engine.jar', 'META-INF/MANIFEST.MF', '.']);

  // A running engine has these files open, so each is replaced by a rename, never rewritten.
  fs.mkdirSync(join(dist, 'stock'), { recursive: true });
  fs.renameSync(join(target, 'engine-stock.jar'), join(dist, 'stock', 'engine-stock.jar'));
  fs.renameSync(join(target, 'engine.jar'), join(dist, 'engine.jar'));
  fs.writeFileSync(join(dist, 'stamp'), stamp);
  fs.rmSync(target, { recursive: true });
}
