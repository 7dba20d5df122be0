import { execa } from 'execa';
import { existsSync, readFileSync, realpathSync } from 'node:fs';
import { join } from 'node:path';
import { Problem } from '../terminal/problem';
import {
  executablesIn,
  isExecutable,
  versionedFolders,
  type Installation,
  type Program,
} from './program';

const OLDEST_MAJOR = 17;

/** Its path is the Java home. Building the engine takes `javac`; running it takes `java`. */
export function javaProgram(tool: 'java' | 'javac', javaHome?: string): Program {
  const title = `${tool === 'javac' ? 'a JDK for ' : ''}Java ${OLDEST_MAJOR} or later`;
  return {
    title,
    folder: 'java',
    packages: {
      conda: `openjdk=${OLDEST_MAJOR}`,
      apt: tool === 'javac' ? 'default-jdk-headless' : 'default-jre-headless',
      dnf: 'java-latest-openjdk-devel',
      pacman: `jdk${OLDEST_MAJOR}-openjdk`,
      brew: `openjdk@${OLDEST_MAJOR}`,
    },
    alternative: 'set JAVA_HOME to its folder',
    async find(folders) {
      if (javaHome !== undefined) {
        const given = inspect(javaHome, tool);
        if (given) return given;
        throw new Problem(`JAVA_HOME is ${javaHome}, which is not ${title}. Mend or unset it.`);
      }
      const offPath = [
        ...versionedFolders('/usr/lib/jvm'),
        ...versionedFolders('/opt/homebrew/opt', 'openjdk'),
        ...versionedFolders('/usr/local/opt', 'openjdk'),
      ].map((folder) => join(folder, 'bin'));
      for (const java of executablesIn([...folders, ...offPath], 'java')) {
        const found = inspect(await homeOf(java), tool);
        if (found) return found;
      }
      return null;
    },
  };
}

async function homeOf(java: string): Promise<string> {
  const beside = join(realpathSync(java), '..', '..');
  if (existsSync(join(beside, 'release'))) return beside;
  // A version manager's shim, or the stub that macOS ships.
  const { stderr } = await execa(java, ['-XshowSettings:properties', '-version'], {
    reject: false,
  });
  return /java\.home = (.+)/.exec(stderr)?.[1] ?? beside;
}

function inspect(home: string, tool: string): Installation | null {
  const release = join(home, 'release');
  if (!isExecutable(join(home, 'bin', tool)) || !existsSync(release)) return null;
  const version = /^JAVA_VERSION="(.+)"/m.exec(readFileSync(release, 'utf8'))?.[1] ?? '';
  return Number.parseInt(version, 10) >= OLDEST_MAJOR ? { path: home, version } : null;
}
