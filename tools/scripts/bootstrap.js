// What every root script starts with. It runs in a fresh clone, so it imports only Node's modules.
import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

const root = fileURLToPath(new URL('../..', import.meta.url));
const [task, ...args] = process.argv.slice(2);
const PARENT_POLL_MS = 200;

function checkPlatform() {
  const [major, minor] = process.versions.node.split('.').map(Number);
  if (major < 20 || (major === 20 && minor < 19)) {
    fail(`Node.js 20.19 or later is needed, and this is ${process.versions.node}.`);
  }
  if (process.platform === 'win32') fail('On Windows, use WSL or Docker Compose.');
}

function fail(message) {
  console.error(`streamfiddle: ${message}`);
  process.exit(1);
}

/** Set-up reports on stderr: stdout is for what the script itself has to say. */
function run(command, ...commandArgs) {
  const { status } = spawnSync(command, commandArgs, { cwd: root, stdio: ['inherit', 2, 2] });
  if (status !== 0) process.exit(status ?? 1);
}

function packagesIn(lockfile) {
  return JSON.parse(readFileSync(root + lockfile, 'utf8')).packages;
}

function installDependencies() {
  // npm writes this record last, so an interrupted installation leaves none.
  const record = 'node_modules/.package-lock.json';
  const installed = existsSync(root + record) ? packagesIn(record) : null;
  const isInstalled = ([path, { version, optional }]) =>
    !path.includes('node_modules/') ||
    optional ||
    (path in installed && installed[path].version === version);
  if (installed && Object.entries(packagesIn('package-lock.json')).every(isInstalled)) return;
  console.error('· Installing npm packages');
  const verb = installed ? ['install', '--no-save'] : ['ci'];
  // An outer npm hands its own options down, and may be installing this package globally.
  const here = ['--global=false', '--location=project', '--dry-run=false', `--prefix=${root}`];
  const plain = ['--ignore-scripts', '--no-audit', '--no-fund', '--loglevel=error'];
  run('npm', ...verb, ...here, ...plain, '--include=dev');
}

/** If npm is killed outright, nothing else would tell us. */
function exitWithParent() {
  const parent = process.ppid;
  setInterval(() => process.ppid !== parent && process.exit(1), PARENT_POLL_MS).unref();
}

/** npm runs `prepare` to make a package, but also on every installation inside the checkout. */
function isPacking() {
  const { npm_command: command, INIT_CWD: calledFrom = root } = process.env;
  return command === 'pack' || command === 'publish' || !`${calledFrom}/`.startsWith(root);
}

if (task === 'prepare' && !isPacking()) process.exit(0);
checkPlatform();
installDependencies();
exitWithParent();
process.env.TURBO_TELEMETRY_DISABLED = '1';

if (task === 'start' || task === 'prepare') {
  // Built apart, so that the process that serves holds no TypeScript loader.
  run(process.execPath, '--import', 'tsx', 'tools/scripts/build.ts', task);
  if (task === 'start') await import('../../cli/dist/main.js');
} else {
  process.argv = [...process.argv.slice(0, 2), ...args];
  (await import('tsx/esm/api')).register();
  await import(`./${task}.ts`);
}
