import { realpathSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { executablesIn, isExecutable, versionedFolders, versionOf, type Program } from './program';

const OLDEST_MAJOR = 14;

/** Its path is the folder of executables. Data files open only with the `major` that made them. */
export function postgresProgram(major?: number): Program {
  return {
    title: `Postgres ${major ?? `${OLDEST_MAJOR} or later`}`,
    folder: major ? `postgres-${major}` : 'postgres',
    packages: {
      conda: major ? `postgresql=${major}` : 'postgresql',
      apt: major ? `postgresql-${major}` : 'postgresql',
      dnf: 'postgresql-server',
      pacman: 'postgresql',
      brew: `postgresql@${major ?? 17}`,
    },
    alternative: 'set DATABASE_URL to a running one',
    async find(folders) {
      const offPath = [
        ...versionedFolders('/usr/lib/postgresql'),
        ...versionedFolders('/usr', 'pgsql-'),
        ...versionedFolders('/opt/homebrew/opt', 'postgresql'),
        ...versionedFolders('/usr/local/opt', 'postgresql'),
        ...versionedFolders('/Applications/Postgres.app/Contents/Versions'),
      ].map((folder) => join(folder, 'bin'));
      for (const server of executablesIn([...folders, ...offPath], 'postgres')) {
        const path = dirname(realpathSync(server));
        const version = isExecutable(join(path, 'initdb')) ? await versionOf(server) : null;
        if (version === null) continue;
        const found = Number.parseInt(version, 10);
        if (major ? found === major : found >= OLDEST_MAJOR) return { path, version };
      }
      return null;
    },
  };
}
