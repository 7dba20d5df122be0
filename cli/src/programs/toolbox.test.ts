import { scratchFolder } from '@streamfiddle/testing';
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { beforeEach, describe, expect, it } from 'vitest';
import { commandLine, installersFor } from './installers';
import { javaProgram } from './java-program';
import { redisProgram } from './redis-program';
import { createToolbox } from './toolbox';

// Package managers are stood in for by scripts, on a PATH that holds nothing else.
let folder, messages, toolbox;

beforeEach(() => {
  const scratch = scratchFolder();
  folder = scratch.path;
  messages = [];
  const env = { PATH: join(folder, 'bin'), STREAMFIDDLE_TOOLS: join(folder, 'tools') };
  toolbox = createToolbox((message) => messages.push(message), env);
  return scratch.remove;
});

function script(path, body = '') {
  mkdirSync(dirname(join(folder, path)), { recursive: true });
  writeFileSync(join(folder, path), `#!/bin/sh\n${body}\n`, { mode: 0o755 });
}

describe('providing a program', () => {
  it('takes an installed one, passing over one that is too old', async () => {
    script('bin/redis-server', 'echo Redis server v=5.0.7');
    script('bin/valkey-server', 'echo Valkey server v=10.0.1');
    expect(await toolbox.provide(redisProgram)).toEqual({
      path: join(folder, 'bin/valkey-server'),
      version: '10.0.1',
    });
    expect(messages).toEqual([]);
  });

  it('says what is missing and installs it from conda-forge once, for two who ask at once', async () => {
    script('package/bin/redis-server', 'echo Redis server v=8.0.0');
    script('bin/micromamba', `echo "$@" >> ${folder}/calls; /bin/cp -R ${folder}/package "$5"`);
    const found = await Promise.all([toolbox.provide(redisProgram), toolbox.provide(redisProgram)]);
    const prefix = join(folder, 'tools/redis');
    expect(found.map(({ path }) => path)).toEqual(Array(2).fill(`${prefix}/bin/redis-server`));
    expect(readFileSync(join(folder, 'calls'), 'utf8')).toBe(
      `create -y -q -p ${prefix} --override-channels -c conda-forge redis-server\n`,
    );
    expect(messages[0]).toBe('Streamfiddle needs Redis 6.2 or later, which is not installed');
  });

  it('shows why an installation failed', async () => {
    script('bin/conda', 'echo no network >&2; exit 1');
    await expect(toolbox.provide(redisProgram)).rejects.toThrow('or set REDIS_URL');
    expect(messages.at(-1)).toContain('no network');
  });

  it('prints the command, when it would have to ask and nobody can answer', async () => {
    script('bin/dnf', 'exit 1');
    await expect(toolbox.provide(redisProgram)).rejects.toThrow(/dnf install -y valkey\n$/);
    expect(messages).toHaveLength(1);
  });

  it('uses apt unasked only as root', () => {
    script('bin/apt-get');
    const [asRoot, asUser] = [true, false].map(
      (isRoot) =>
        installersFor(redisProgram, { folders: [`${folder}/bin`], isRoot, prefix: '' })[0],
    );
    expect([asRoot.asks, asUser.asks]).toEqual([false, true]);
    expect(commandLine(asUser)).toBe(
      'sudo apt-get update && sudo apt-get install -y --no-install-recommends redis-server',
    );
  });

  it('holds to JAVA_HOME, and says so if that will not do', async () => {
    const home = join(folder, 'jdk');
    script('jdk/bin/java');
    writeFileSync(join(home, 'release'), 'JAVA_VERSION="21.0.2"\n');
    expect(await toolbox.provide(javaProgram('java', home))).toMatchObject({ path: home });
    await expect(toolbox.provide(javaProgram('javac', home))).rejects.toThrow('not a JDK');
    writeFileSync(join(home, 'release'), 'JAVA_VERSION="1.8.0_402"\n');
    await expect(toolbox.provide(javaProgram('java', home))).rejects.toThrow('not Java 17');
  });
});
