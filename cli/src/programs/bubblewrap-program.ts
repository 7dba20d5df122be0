import { executablesIn, versionOf, type Program } from './program';

/** Its path is the `bwrap` executable. It exists only for Linux. */
export const bubblewrapProgram: Program = {
  title: 'bubblewrap',
  folder: 'bubblewrap',
  packages: {
    conda: 'bubblewrap',
    apt: 'bubblewrap',
    dnf: 'bubblewrap',
    pacman: 'bubblewrap',
    brew: 'bubblewrap',
  },
  alternative: 'set STREAMFIDDLE_SANDBOX=off to go without a sandbox',
  async find(folders) {
    for (const path of executablesIn(folders, 'bwrap')) {
      const version = await versionOf(path);
      if (version !== null) return { path, version };
    }
    return null;
  },
};
