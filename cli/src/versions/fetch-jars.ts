import { execa } from 'execa';
import { mkdirSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { Problem } from '../terminal/problem';
import { fileNameOf, sha256Of, type PinnedJar } from './pinned-jars';

/** The one that builds the engine, so a checkout has it already. */
const COPY_GOAL = 'org.apache.maven.plugins:maven-dependency-plugin:3.11.0:copy';
/** By default Maven waits half an hour for a download that has stalled. */
const GIVE_UP = ['-Dmaven.wagon.rto=60000', '-Daether.connector.requestTimeout=60000'];
const NO_CONNECTION =
  /unknown ?host|not known|name resolution|connect(ion)? (to .*)?(failed|refused|reset|timed out)|unreachable|offline mode/i;

export interface Fetching {
  /** Maven does the fetching, so that its mirrors, proxies and cache apply. */
  mvn: string;
  env?: NodeJS.ProcessEnv;
  signal?: AbortSignal;
  /** Told the size of the jars that have arrived so far. */
  onBytes?: (bytes: number) => void;
}

function pomFor(jars: PinnedJar[]): string {
  const items = jars.map(
    ({ group, artifact, version, folder }) =>
      `<artifactItem><groupId>${group}</groupId><artifactId>${artifact}</artifactId>` +
      `<version>${version}</version><outputDirectory>jars/${folder}</outputDirectory></artifactItem>`,
  );
  return `<project><modelVersion>4.0.0</modelVersion>
<groupId>dev.streamfiddle</groupId><artifactId>jars</artifactId><version>1</version>
<build><plugins><plugin><artifactId>maven-dependency-plugin</artifactId><version>${COPY_GOAL.split(':')[2] ?? ''}</version>
<configuration><artifactItems>${items.join('\n')}</artifactItems></configuration>
</plugin></plugins></build></project>`;
}

/** Copies the jars to `jars/` in the folder, unchecked. */
export async function downloadJars(
  jars: PinnedJar[],
  folder: string,
  { mvn, env, signal, onBytes }: Fetching,
): Promise<void> {
  writeFileSync(join(folder, 'pom.xml'), pomFor(jars));
  // Without the second option, Maven would remember an earlier failure for a day.
  const maven = execa(mvn, ['--batch-mode', '--update-snapshots', ...GIVE_UP, COPY_GOAL], {
    cwd: folder,
    env: {
      ...env,
      MAVEN_OPTS: `-XX:TieredStopAtLevel=1 ${env?.MAVEN_OPTS ?? process.env.MAVEN_OPTS ?? ''}`,
    },
    cancelSignal: signal,
    all: true,
    reject: false,
  });
  const arrived = new Set<PinnedJar>();
  for await (const line of maven) {
    if (!/Downloaded from|Copying/.test(line)) continue;
    for (const jar of jars) if (line.includes(`/${fileNameOf(jar)}`)) arrived.add(jar);
    onBytes?.([...arrived].reduce((sum, { bytes }) => sum + bytes, 0));
  }
  const { failed, all } = await maven;
  signal?.throwIfAborted();
  if (!failed) return;
  if (NO_CONNECTION.test(all)) {
    throw new Problem('Maven could not reach its repository. Check the network, and try again.');
  }
  const cause = /^\[ERROR\] (.{1,400})/m.exec(all)?.[1] ?? all.slice(0, 400);
  throw new Problem(`Maven failed: ${cause}`);
}

/** Makes the folder, which holds every jar as it is pinned, or does not appear. One at a time. */
export async function fetchJars(jars: PinnedJar[], folder: string, how: Fetching): Promise<void> {
  const staging = `${folder}.partial`;
  rmSync(staging, { recursive: true, force: true });
  mkdirSync(staging, { recursive: true });
  try {
    await downloadJars(jars, staging, how);
    for (const jar of jars) {
      const content = await readFile(join(staging, 'jars', jar.folder, fileNameOf(jar)));
      if (sha256Of(content) === jar.sha256) continue;
      throw new Problem(
        `${fileNameOf(jar)} does not have the checksum that is pinned for it, so nothing was kept. Delete it from Maven's local repository, and try again.`,
      );
    }
    renameSync(join(staging, 'jars'), folder);
  } finally {
    rmSync(staging, { recursive: true, force: true });
  }
}
