import {
  downloadJars,
  exitWith,
  fileNameOf,
  pinnedJars,
  sha256Of,
  versionFolder,
} from '@streamfiddle/cli';
import { flinkSchema } from '@streamfiddle/core/fiddles';
import { scratchFolder } from '@streamfiddle/testing';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { withJdk } from './steps';

// Writes the size and the checksum of each jar in a version's jars.txt.
await exitWith(async () => {
  const flink = flinkSchema.parse(process.argv[2]);
  const [jars, scratch] = [pinnedJars(flink), scratchFolder()];
  await downloadJars(jars, scratch.path, { mvn: 'mvn', env: (await withJdk()).env });
  const lines = jars.map((jar) => {
    const content = readFileSync(join(scratch.path, 'jars', jar.folder, fileNameOf(jar)));
    const coordinates = [jar.group, jar.artifact, jar.version].join(':');
    return `${jar.folder} ${coordinates} ${content.length} ${sha256Of(content)}\n`;
  });
  scratch.remove();
  const list = join(versionFolder(flink), 'jars.txt');
  const comments = readFileSync(list, 'utf8').match(/^#.*\n/gm) ?? [];
  writeFileSync(list, [...comments, ...lines].join(''));
  return 0;
});
