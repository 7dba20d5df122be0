import { dirname } from 'node:path';
import { executablesIn, type Program } from './program';

/** Its path is the folder that holds `mvn`. Only building the engine takes it. */
export const mavenProgram: Program = {
  title: 'Maven',
  folder: 'maven',
  packages: { conda: 'maven', apt: 'maven', dnf: 'maven', pacman: 'maven', brew: 'maven' },
  alternative: 'put mvn on PATH',
  find(folders) {
    // Asking for its version would start a JVM, before Java is known to be there.
    const [mvn] = executablesIn(folders, 'mvn');
    return Promise.resolve(mvn === undefined ? null : { path: dirname(mvn), version: '' });
  },
};
