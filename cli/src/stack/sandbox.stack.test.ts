import * as testing from '@streamfiddle/testing';
import { existsSync, readlinkSync, writeFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { afterAll, beforeAll, describe, expect, it, onTestFinished } from 'vitest';

const { descendantsOf, runCommand, scratchFolder, spawnWorker, until } = testing;

describe.runIf(process.platform === 'linux')('the sandbox', () => {
  const scratch = scratchFolder();
  const REFUSAL = 'bwrap: No permissions to create a new namespace';
  const WARNING = new RegExp(`Flink has no sandbox.*${REFUSAL}`);
  /** As in a container, where bubblewrap is installed and the kernel refuses it. */
  const refused = { PATH: [scratch.path, process.env.PATH].join(delimiter) };
  let stores;

  beforeAll(async () => {
    const script = `[ "$1" = --version ] && echo bubblewrap 0.8.0 && exit; echo ${REFUSAL} >&2; exit 1`;
    writeFileSync(join(scratch.path, 'bwrap'), `#!/bin/sh\n${script}\n`, { mode: 0o755 });
    stores = await testing.isolatedStores();
  });

  afterAll(async () => {
    await stores.close();
    scratch.remove();
  });

  const settings = () => ({
    STREAMFIDDLE_HOME: join(scratch.path, 'home'),
    PORT: '0',
    DATABASE_URL: stores.databaseUrl,
    REDIS_URL: stores.redisUrl,
  });
  const doctor = (env) => runCommand(['doctor'], { env: { ...settings(), ...env } });

  async function engineOf(worker) {
    onTestFinished(worker.close);
    return until(() => descendantsOf(worker.pid).find(({ name }) => name === 'java'));
  }

  it("holds a worker's engine by default, which dies with the worker even while frozen", async () => {
    const worker = await spawnWorker({ stores });
    const engine = await engineOf(worker);
    expect(existsSync(`/proc/${engine.pid}/root/proc`)).toBe(true);
    expect(existsSync(`/proc/${engine.pid}/root${scratch.path}`)).toBe(false);
    expect(readlinkSync(`/proc/${engine.pid}/ns/net`)).not.toBe(readlinkSync('/proc/self/ns/net'));
    expect(worker.output()).not.toContain('no sandbox');

    process.kill(engine.pid, 'SIGSTOP');
    await worker.kill('SIGKILL');
    await until(() => !engine.isAlive());
    expect((await doctor()).stdout).toMatch(/^ok +Sandbox +bubblewrap \d/m);
  });

  it('is done without where it is refused, and both the start and doctor say why', async () => {
    const start = await testing.spawnCommand(['start'], { env: { ...settings(), ...refused } });
    await start.printed(/Starting Flink/);
    const engine = await engineOf(start);
    expect(start.output()).toMatch(WARNING);
    expect(existsSync(`/proc/${engine.pid}/root${scratch.path}`)).toBe(true);
    await start.close();

    const { status, stdout } = await doctor(refused);
    expect(/^warn +Sandbox.*/m.exec(stdout)?.[0]).toMatch(WARNING);
    expect(status).toBe(0);
  });

  it('stops a worker that requires it, where it is refused', async () => {
    const env = { ...settings(), ...refused, STREAMFIDDLE_SANDBOX: 'required' };
    const { status, output } = await runCommand(['worker'], { env });
    expect(output).toContain(REFUSAL);
    expect(status).toBe(1);
  });
});
