import { DEFAULT_CHOICES, type Flink } from '@streamfiddle/core/fiddles';
import { builtInEngine, type EngineSupply } from '@streamfiddle/flink-pool';
import { existsSync, mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { withLock } from '../processes/lock';
import { javaProgram } from '../programs/java-program';
import { mavenProgram } from '../programs/maven-program';
import { toolsFolder, type Toolbox } from '../programs/toolbox';
import { isCheckout } from '../settings/installation';
import { messageOf, Problem } from '../terminal/problem';
import type { Progress } from '../terminal/progress';
import { compileEngine, isCompiled } from './compile-engine';
import { fetchJars } from './fetch-jars';
import { pinnedJars, releaseOf, sha256Of, versionFolder } from './pinned-jars';

export interface SupplyTools {
  toolbox: Toolbox;
  progress: Progress;
  javaHome?: string | undefined;
}

/** Nothing is fetched or built until it is asked to provide. */
export function flinkSupply(
  flink: Flink,
  { toolbox, progress, javaHome }: SupplyTools,
): EngineSupply {
  if (flink === DEFAULT_CHOICES.flink) {
    const engine = builtInEngine();
    return { ...engine, bytes: 0, isFetched: () => true, provide: () => Promise.resolve(engine) };
  }
  const pinned = pinnedJars(flink);
  const { release, parts } = releaseOf(pinned);
  const bytes = pinned.reduce((sum, jar) => sum + jar.bytes, 0);
  const tools = toolsFolder(process.env);
  // Named by its content, so that releases of Streamfiddle with other pins can share the tools.
  const jars = join(tools, `flink-${flink}-${sha256Of(JSON.stringify(pinned)).slice(0, 12)}`);
  const isFetched = (): boolean => existsSync(jars);

  async function fetch(...[options]: Parameters<EngineSupply['provide']>): Promise<void> {
    const java = await toolbox.provide(javaProgram('java', javaHome));
    const mvn = join((await toolbox.provide(mavenProgram)).path, 'mvn');
    mkdirSync(tools, { recursive: true });
    await withLock(join(tools, `flink-${flink}.lock`), async () => {
      if (isFetched()) return;
      progress(`Fetching Flink ${flink}, ${Math.round(bytes / 1e6)} MB, into ${jars}`);
      await fetchJars(pinned, jars, { ...options, mvn, env: { JAVA_HOME: java.path } });
    });
  }

  async function compile(): Promise<void> {
    const jdk = await toolbox.provide(javaProgram('javac', javaHome));
    mkdirSync(join(versionFolder(flink), 'dist'), { recursive: true });
    await withLock(join(versionFolder(flink), 'dist', 'lock'), async () => {
      if (isCompiled(flink, jars)) return;
      progress(`Building the engine for Flink ${flink}`);
      await compileEngine(flink, jars, jdk.path);
    });
  }

  return {
    flink,
    release,
    parts,
    bytes,
    isFetched,
    async provide(options) {
      if (!isFetched()) {
        await fetch(options).catch((error: unknown) => {
          throw new Problem(`Flink ${flink} could not be fetched. ${messageOf(error)}`);
        });
      }
      // The package comes with our classes, and without their source.
      if (isCheckout() && !isCompiled(flink, jars)) await compile();
      return { flink, release, classes: join(versionFolder(flink), 'dist'), jars };
    },
  };
}
