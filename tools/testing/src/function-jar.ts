import { createToolbox, javaProgram } from '@streamfiddle/cli';
import { builtInEngine } from '@streamfiddle/flink-pool';
import { execa } from 'execa';
import { mkdirSync, readdirSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { scratchFolder } from './scratch';

/** Compiles the Java files in a folder against the engine's Flink, and packs them with the rest. */
export async function buildJar(sources: string, jar: string): Promise<void> {
  const toolbox = createToolbox(() => undefined);
  const { path: jdk } = await toolbox.provide(javaProgram('javac', process.env.JAVA_HOME));
  const files = readdirSync(sources, { recursive: true, encoding: 'utf8' })
    .filter((name) => name.endsWith('.java'))
    .map((name) => join(sources, name));
  const classes = scratchFolder();
  const quick = '-J-XX:TieredStopAtLevel=1';
  try {
    const flink = join(builtInEngine().jars, 'lib', '*');
    const options = [quick, '-proc:none', '-parameters', '-cp', flink, '-d', classes.path];
    await execa(join(jdk, 'bin', 'javac'), [...options, ...files]);
    mkdirSync(dirname(jar), { recursive: true });
    await execa(join(jdk, 'bin', 'jar'), [
      quick,
      'cf',
      jar,
      '-C',
      classes.path,
      '.',
      '-C',
      sources,
      '.',
    ]);
  } finally {
    classes.remove();
  }
}
