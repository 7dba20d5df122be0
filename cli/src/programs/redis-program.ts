import { executablesIn, versionOf, type Program } from './program';

const OLDEST = '6.2';

/** Its path is the server's executable. Valkey does as well. */
export const redisProgram: Program = {
  title: `Redis ${OLDEST} or later`,
  folder: 'redis',
  packages: {
    conda: 'redis-server',
    apt: 'redis-server',
    dnf: 'valkey',
    pacman: 'valkey',
    brew: 'redis',
  },
  alternative: 'set REDIS_URL to a running one',
  async find(folders) {
    for (const path of executablesIn(folders, 'redis-server', 'valkey-server')) {
      const version = await versionOf(path);
      if (version !== null && version.localeCompare(OLDEST, 'en', { numeric: true }) >= 0) {
        return { path, version };
      }
    }
    return null;
  },
};
