import {
  createToolbox,
  executablesIn,
  printProgress,
  Problem,
  versionOf,
  type Program,
} from '@streamfiddle/cli';
import { launch, type Browser } from 'puppeteer-core';

const NAMES = ['firefox-esr', 'firefox'];
const OFF_PATH = ['/Applications/Firefox.app/Contents/MacOS'];

/** Keeps the browser from calling any host of its own accord. Tests go by IP address. */
const PREFERENCES = { 'network.dns.disabled': true, 'network.proxy.type': 0 };

/** Its path is the browser's executable. */
const firefoxProgram: Program = {
  title: 'Firefox',
  folder: 'firefox',
  packages: { apt: 'firefox-esr', dnf: 'firefox', pacman: 'firefox', brew: 'firefox' },
  alternative: 'set FIREFOX_PATH to its executable',
  async find(folders) {
    const given = process.env.FIREFOX_PATH;
    for (const path of given ? [given] : executablesIn([...folders, ...OFF_PATH], ...NAMES)) {
      const version = await versionOf(path);
      if (version !== null) return { path, version };
    }
    if (given) throw new Problem(`FIREFOX_PATH is ${given}, which does not run.`);
    return null;
  },
};

/** The system's own Firefox, over WebDriver BiDi: Playwright drives only a patched build. */
export async function launchFirefox(): Promise<Browser> {
  const { path } = await createToolbox(printProgress).provide(firefoxProgram);
  return launch({
    browser: 'firefox',
    executablePath: path,
    extraPrefsFirefox: PREFERENCES,
    defaultViewport: { width: 1280, height: 800 },
  });
}
