import { executablesIn, Problem, versionOf, type Program } from '@streamfiddle/cli';

const NAMES = ['chromium', 'chromium-browser', 'google-chrome', 'Chromium', 'Google Chrome'];
const OFF_PATH = ['Chromium', 'Google Chrome'].map(
  (name) => `/Applications/${name}.app/Contents/MacOS`,
);

/** Keeps the browser from calling any host of its own accord. */
export const CHROMIUM_FLAGS = [
  '--disable-background-networking',
  '--disable-component-update',
  '--disable-sync',
  '--disable-quic',
  '--no-first-run',
];

/** Its path is the browser's executable. */
export const chromiumProgram: Program = {
  title: 'Chromium or Chrome',
  folder: 'chromium',
  packages: { apt: 'chromium', dnf: 'chromium', pacman: 'chromium', brew: 'google-chrome' },
  alternative: 'set CHROMIUM_PATH to its executable',
  async find(folders) {
    const given = process.env.CHROMIUM_PATH;
    for (const path of given ? [given] : executablesIn([...folders, ...OFF_PATH], ...NAMES)) {
      const version = await versionOf(path);
      if (version !== null) return { path, version };
    }
    if (given) throw new Problem(`CHROMIUM_PATH is ${given}, which does not run.`);
    return null;
  },
};
