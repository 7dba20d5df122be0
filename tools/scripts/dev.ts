import * as cli from '@streamfiddle/cli';
import { watch } from 'node:fs';
import { join } from 'node:path';
import { buildStale } from './stale-builds';
import { toolbox } from './steps';

const { ROOT, printProgress: progress } = cli;
const SETTLE_MS = 300;

// Vite serves the page and passes the rest to a server; both that and the worker restart on edit.
await cli.exitWith(async () => {
  const settings = cli.readSettings(process.env);
  await cli.checkPort(settings.host, settings.port);
  await buildStale(['flink-pool']);
  const stores = await cli.startStores({ ...settings, toolbox, progress });
  const stopping = cli.interruption();
  const serverPort = await cli.freePort();
  const serverUrl = `http://127.0.0.1:${serverPort}`;

  function launch(folder: string, line: string, env = {}): Promise<cli.TetheredProcess> {
    const [program = '', ...args] = line.split(' ');
    return cli.startTethered({
      command: join(ROOT, 'node_modules', '.bin', program),
      args,
      cwd: join(ROOT, folder),
      env: { LOG_LEVEL: 'warn', ...process.env, STREAMFIDDLE_HOME: settings.home, ...env },
      output: 'inherit',
    });
  }
  const watched = 'tsx watch --clear-screen=false cli/src/main.ts';
  const server = await launch('.', `${watched} server --host 127.0.0.1 --port ${serverPort}`);
  let worker = launch('.', `${watched} worker`);

  let settling: NodeJS.Timeout | undefined;
  async function rebuildEngine(old: cli.TetheredProcess): Promise<cli.TetheredProcess> {
    await old.stop();
    await buildStale(['flink-pool']).catch(() => progress('Keeping the last engine that built'));
    return launch('.', `${watched} worker`);
  }
  watch(join(ROOT, 'flink-pool/engine/src/main'), { recursive: true, signal: stopping }, () => {
    clearTimeout(settling);
    settling = setTimeout(() => {
      worker = worker.then(rebuildEngine);
    }, SETTLE_MS);
  });

  progress('Starting Flink');
  await cli.becomesHealthy(serverUrl, stopping);
  const page = await launch('web', `vite dev --clearScreen false --host ${settings.host}`, {
    PORT: String(settings.port),
    STREAMFIDDLE_SERVER: serverUrl,
  });

  await cli.aborted(stopping);
  clearTimeout(settling);
  for (const part of [page, await worker, server]) await part.stop();
  await stores.close();
  return 0;
});
