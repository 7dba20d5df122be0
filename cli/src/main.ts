import { DEFAULT_CHOICES, flinkSchema, type Flink } from '@streamfiddle/core/fiddles';
import { Argument, Command, Option } from 'commander';
import type { RunOptions } from './commands/run';
import type { TestFlags } from './commands/test';
import { FORMATS } from './running/formats';
import { productVersion } from './settings/installation';
import { readSettings, type Settings } from './settings/settings';
import { exitWith } from './terminal/problem';

// Each command's code is loaded when it is chosen, so that the light ones start at once.

interface SettingFlags {
  host?: string;
  port?: string;
  jar?: string[];
}

function settings({ host, port, jar = [] }: SettingFlags = {}): Settings {
  const { env } = process;
  const read = readSettings({
    ...env,
    STREAMFIDDLE_HOST: host ?? env.STREAMFIDDLE_HOST,
    PORT: port ?? env.PORT,
  });
  return { ...read, jars: [...read.jars, ...jar] };
}

function collect(value: string, earlier: string[] = []): string[] {
  return [...earlier, value];
}

function jarOption(): Option {
  const description = 'a jar whose classes CREATE FUNCTION may name (repeatable)';
  return new Option('--jar <file>', description).argParser(collect);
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
  .addOption(jarOption())
  .action((options: SettingFlags) =>
    exitWith(async () => (await import('./commands/start')).start(settings(options))),
  );

listeningCommand('server')
  .description('run one server: the page, the API and rooms')
  .action((options: SettingFlags) =>
    exitWith(async () => (await import('./commands/apart')).server(settings(options))),
  );

program
  .command('worker')
  .description('run one worker with its Flink engine')
  .addOption(jarOption())
  .action((options: SettingFlags) =>
    exitWith(async () => (await import('./commands/apart')).worker(settings(options))),
  );

program
  .command('stores')
  .description('run only the private Postgres and Redis, and print their URLs')
  .action(() => exitWith(async () => (await import('./commands/apart')).stores(settings())));

program
  .command('run')
  .description('run a script on Flink and print its results')
  .argument('<file>', 'the SQL script, or - for standard input')
  .option('--schema <file>', 'a script to run first, whose INSERTs are not printed')
  .option(
    '--data <table=file>',
    'rows for a table, as CSV, TSV or JSON Lines (repeatable)',
    collect,
    [],
  )
  .option(
    '--messages <table=file>',
    "messages for a table, one a line, which the table's format reads (repeatable)",
    collect,
    [],
  )
  .addOption(
    new Option('--envelope <tool>', 'what printed the messages; by default it is detected').choices(
      ['kcat', 'console', 'none'],
    ),
  )
  .addOption(
    new Option('--dates <order>', 'how to read 01/02/2024 in a data file').choices([
      'day-first',
      'month-first',
    ]),
  )
  .addOption(
    new Option('--decimal <mark>', 'how to read 1,234 in a data file').choices(['point', 'comma']),
  )
  .option('--all-rows', 'keep rows of a data file that look like totals or units')
  .option('--mode <mode>', 'streaming or batch', 'streaming')
  .addOption(
    new Option('--watermarks <pace>', 'periodic is as on a cluster')
      .choices(['every-event', 'periodic'])
      .default('every-event'),
  )
  .addOption(
    new Option('--clock <clock>', 'what processing time, TTLs and the time functions follow')
      .choices(['real', 'manual', 'event-time'])
      .default('real'),
  )
  .addOption(
    new Option('--flink <version>').choices(flinkSchema.options).default(DEFAULT_CHOICES.flink),
  )
  .option('--strict', 'fail where the real connector would refuse the script')
  .addOption(new Option('--format <format>').choices(FORMATS).default('table'))
  .addOption(new Option('--url <url>', 'the server to run it on').env('STREAMFIDDLE_URL'))
  .addOption(jarOption())
  .action((file: string, options: RunOptions) =>
    exitWith(async () => (await import('./commands/run')).run(file, options, settings(options))),
  );

program
  .command('test')
  .description("run the tests in *.test.yaml files against a job's own SQL")
  .argument('[paths...]', 'test files, or folders to search (default: this folder)')
  .option('-t, --name <text>', 'run only the tests with this in their name')
  .addOption(
    new Option('--flink <version>', 'run every test on this version').choices(flinkSchema.options),
  )
  .addOption(jarOption())
  .option('-w, --watch', 'keep Flink running, and rerun the tests that a change affects')
  .option('-u, --update', 'write the rows that came out in place of those that were expected')
  .option('--junit <file>', 'also write the results as JUnit XML')
  .addOption(
    new Option('--open', "give a link to the first failure's run, to step through").conflicts(
      'watch',
    ),
  )
  .addOption(new Option('--url <url>', 'the server for --open').env('STREAMFIDDLE_URL'))
  .option('--json-schema', 'print the JSON Schema of a test file, for an editor')
  .action((paths: string[], flags: TestFlags) =>
    exitWith(async () => (await import('./commands/test')).test(paths, flags, settings(flags))),
  );

program
  .command('check')
  .description('run every solution in some lesson files, and name the line of whatever is wrong')
  .argument('<folder>', 'a folder of lesson files, or one file')
  .addOption(new Option('--url <url>', 'the server to run them on').env('STREAMFIDDLE_URL'))
  .action((folder: string, options: { url?: string }) =>
    exitWith(async () => (await import('./commands/check')).check(folder, options, settings())),
  );

program
  .command('fetch')
  .description('fetch the jars of another version of Flink, for a class or an image')
  .addArgument(new Argument('<version>').choices(flinkSchema.options))
  .action((flink: Flink) =>
    exitWith(async () => (await import('./commands/fetch')).fetchFlink(flink, settings())),
  );

program
  .command('doctor')
  .description('check this machine, the settings and the running stack, changing nothing')
  .action(() => exitWith(async () => (await import('./commands/doctor')).doctor(settings())));

program
  .command('backup')
  .description('write every fiddle, room, lesson and finished run to a file')
  .argument('<file>')
  .action((file: string) =>
    exitWith(async () => (await import('./commands/backup')).backup(file, settings())),
  );

program
  .command('restore')
  .description('read a backup into an empty database')
  .argument('<file>')
  .action((file: string) =>
    exitWith(async () => (await import('./commands/backup')).restore(file, settings())),
  );

program
  .command('take-down')
  .description('remove a saved fiddle, and refuse the same content from now on')
  .argument('<fiddle>', 'its link or its code')
  .action((fiddle: string) =>
    exitWith(async () => (await import('./commands/take-down')).takeDown(fiddle, settings())),
  );

await program.parseAsync();
