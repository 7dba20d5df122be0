import { once } from 'node:events';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { text } from 'node:stream/consumers';
import { engineTools, scratchFolder, until } from '@streamfiddle/testing';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { launchEngine } from './engine-process';

// Flink compiles a query with Janino, so this is what SQL could do if it could choose the code.
const PROGRAM = `
  import java.io.*;

  public class Visitor {
    static void attempt(String what, String target) throws Exception {
      if (what.equals("read")) new FileInputStream(target).close();
      if (what.equals("write")) new FileOutputStream(target, true).close();
      if (what.equals("connect")) new java.net.Socket("127.0.0.1", Integer.parseInt(target)).close();
      if (what.equals("wait")) { System.out.println("waiting"); System.in.read(); }
    }

    public static void main(String[] steps) throws Exception {
      for (int i = 0; i < steps.length; i += 2) {
        try {
          attempt(steps[i], steps[i + 1]);
          System.out.println("true");
        } catch (IOException refused) {
          System.out.println("false");
        }
      }
    }
  }`;

describe.runIf(process.platform === 'linux')("code in the engine's JVM", () => {
  const scratch = scratchFolder();
  const [source, secret, keyStore] = ['Visitor.java', 'redis.password', 'kafka.jks'].map((name) =>
    join(scratch.path, name),
  );
  const listener = createServer((socket) => socket.destroy());
  let tools;

  beforeAll(async () => {
    tools = await engineTools();
    expect(tools.sandbox, 'a sandbox on this machine').toBeDefined();
    writeFileSync(source, PROGRAM);
    for (const file of [secret, keyStore]) writeFileSync(file, 'made by the test');
    await once(listener.listen(0, '127.0.0.1'), 'listening');
  });

  afterAll(() => {
    listener.close();
    scratch.remove();
  });

  function launch(steps, options = {}) {
    const sandbox = { ...tools.sandbox, readable: [source, keyStore] };
    return launchEngine(
      { ...tools, sandbox, home: scratch.path, slots: 1, heapMegabytes: 64, ...options },
      ['org.codehaus.janino.SimpleCompiler', source, 'Visitor', ...steps],
    );
  }

  /** The names of the attempts that succeed. */
  async function abilities(options) {
    const attempts = Object.entries({
      'read a file in the home': ['read', secret],
      "read it through the worker's /proc": ['read', `/proc/${process.pid}/root${secret}`],
      'write to the home': ['write', join(scratch.path, 'left-behind')],
      'change a file that it is given': ['write', keyStore],
      'reach loopback': ['connect', String(listener.address().port)],
      'read a file that it is given': ['read', keyStore],
      'write to its own folder': ['write', 'own-file'],
    });
    const child = launch(
      attempts.flatMap(([, step]) => step),
      options,
    );
    const [output, errors] = await Promise.all([text(child.stdout), text(child.stderr)]);
    const outcomes = output.trim().split('\n');
    expect(outcomes, errors).toHaveLength(attempts.length);
    return attempts.filter((_, index) => outcomes[index] === 'true').map(([name]) => name);
  }

  const NEEDED = ['read a file that it is given', 'write to its own folder'];

  test('can do all that its worker can, without a sandbox', async () => {
    expect(await abilities({ sandbox: undefined })).toHaveLength(7);
  });

  test("reaches neither the machine's files nor its loopback", async () => {
    expect(await abilities()).toEqual(NEEDED);
  });

  test.each([
    ['real Kafka', () => ({ withKafka: true })],
    [
      'an outside cluster',
      () => ({
        cluster: { url: `http://127.0.0.1:${listener.address().port}`, engineHost: '127.0.0.1' },
      }),
    ],
  ])('gains the network and nothing else with %s', async (_, options) => {
    expect(await abilities(options())).toEqual(['reach loopback', ...NEEDED]);
  });

  async function waitingJvm() {
    const child = launch(['wait', '']);
    await once(createInterface(child.stdout), 'line');
    return child;
  }

  test('has no privileges, and no writable mount but its folder and a few devices', async () => {
    const child = await waitingJvm();
    const [status, mounts] = ['status', 'mounts'].map((name) =>
      readFileSync(`/proc/${child.jvmPid}/${name}`, 'utf8'),
    );
    child.stdin.end();
    expect(status).toMatch(/^Name:\tjava$.*^CapEff:\t0+$.*^NoNewPrivs:\t1$/ms);
    const writable = mounts.match(/(?<= )\S+(?= \S+ rw)/g);
    expect(writable.filter((path) => !path.startsWith('/dev/'))).toEqual([
      expect.stringContaining(join(scratch.path, 'engine-')),
    ]);
    await once(child, 'close');
  });

  test('ends when it is killed, even while frozen', async () => {
    const child = await waitingJvm();
    process.kill(child.jvmPid, 'SIGSTOP');
    await until(() => /^State:\tT/m.test(readFileSync(`/proc/${child.jvmPid}/status`, 'utf8')));
    child.kill('SIGKILL');
    await once(child, 'close');
    expect(existsSync(`/proc/${child.jvmPid}/exe`)).toBe(false);
  });

  test('leaves nothing behind when it is killed as the sandbox is being made', async () => {
    for (let delayMs = 0; delayMs < 10; delayMs++) {
      const child = launch(['wait', '']);
      setTimeout(() => child.kill('SIGKILL'), delayMs);
      // Any survivor would hold the pipes open.
      expect(await once(child, 'close')).toEqual([null, 'SIGKILL']);
    }
  });
});
