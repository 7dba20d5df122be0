#!/usr/bin/env node
import { Command, Option } from 'commander';
import { productVersion } from './settings/installation';
import { readSettings, type Settings } from './settings/settings';
import { exitWith } from './terminal/problem';

// Each command's code is loaded when it is chosen, so that the light ones start at once.

interface ListenOptions {
  host?: string;
  port?: string;
}

function settings({ host, port }: ListenOptions = {}): Settings {
  const { env } = process;
  return readSettings({
    ...env,
    STREAMFIDDLE_HOST: host ?? env.STREAMFIDDLE_HOST,
    PORT: port ?? env.PORT,
  });
}

const program = new Command('streamfiddle')
  .description('A live, shared playground for Apache Flink SQL')
  .version(productVersion())
  .showHelpAfterError('(add --help for usage)');

function listeningCommand(name: string): Command {
  const host = new Option('--host [address]', 'let other machines in; alone, on every address');
  return program
    .command(name)
    .addOption(host.preset('0.0.0.0'))
    .option('--port <number>', 'the port to listen on (default: PORT, else 3000)');
}

listeningCommand('start')
  .description('run everything: Postgres, Redis, a worker with its engine, and the server')
  .action((options: ListenOptions) =>
    exitWith(async () => (await import('./commands/start')).start(settings(options))),
  );

listeningCommand('server')
  .description('run one server: the page, the API and rooms')
  .action((options: ListenOptions) =>
    exitWith(async () => (await import('./commands/apart')).server(settings(options))),
  );

program
  .command('worker')
  .description('run one worker with its Flink engine')
  .action(() => exitWith(async () => (await import('./commands/apart')).worker(settings())));

program
  .command('stores')
  .description('run only the private Postgres and Redis, and print their URLs')
  .action(() => exitWith(async () => (await import('./commands/apart')).stores(settings())));

await program.parseAsync();
