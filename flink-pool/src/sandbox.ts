import { execFile } from 'node:child_process';
import { existsSync, readdirSync, readlinkSync, realpathSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { promisify } from 'node:util';

/** How to confine an engine, with bubblewrap. */
export interface Sandbox {
  /** The `bwrap` executable. */
  path: string;
  version: string;
  /** Files that the engine may read besides its own, such as Kafka's key stores. */
  readable?: string[];
}

/** All that a confined JVM is given. */
export interface Allowance {
  javaHome: string;
  readable: string[];
  /** The one place that it can write to. */
  folder?: string;
  network: boolean;
}

const TRIAL_MS = 60_000;

/** Not the whole of /usr or /etc, where people keep applications and their secrets. */
const SYSTEM = [
  ...['/lib', '/lib64', '/usr/lib', '/usr/lib64', '/nix/store', '/etc/ld.so.cache'],
  ...['/etc/hosts', '/etc/nsswitch.conf', '/etc/crypto-policies'],
  // The JVM tunes itself by these.
  ...['/sys/devices/system/cpu', '/sys/fs/cgroup', '/sys/kernel/mm/transparent_hugepage'],
];
const NETWORK_SETTINGS = ['/etc/resolv.conf', '/etc/gai.conf', '/etc/krb5.conf'];

const isWithin = (path: string, folder: string): boolean => `${path}/`.startsWith(`${folder}/`);

/** Distributions keep Java's settings and certificates elsewhere, and link to them. */
function linkTargets(folder: string): string[] {
  return readdirSync(folder, { withFileTypes: true }).flatMap((entry) => {
    const path = join(folder, entry.name);
    if (entry.isDirectory()) return linkTargets(path);
    return entry.isSymbolicLink() && existsSync(path) ? [resolve(folder, readlinkSync(path))] : [];
  });
}

function javaFiles(home: string): string[] {
  // conda's Java is in lib/jvm, and loads libraries from lib.
  const isConda = existsSync(join(home, '..', '..', 'conda-meta'));
  return [isConda ? dirname(home) : home, ...linkTargets(home)];
}

/** Leaves out what another path already shows, since nothing can be mounted on a link there. */
function outermost(paths: string[]): string[] {
  const unique = [...new Set(paths)];
  return unique.filter((path) => !unique.some((other) => other !== path && isWithin(path, other)));
}

/** Arguments for bubblewrap, up to and including the `java` that it starts. */
export function confinedJava(sandbox: Sandbox, allowance: Allowance): string[] {
  const { folder, network } = allowance;
  const javaHome = realpathSync(allowance.javaHome);
  const readable = outermost([
    ...SYSTEM,
    ...(network ? NETWORK_SETTINGS : []),
    ...javaFiles(javaHome),
    ...allowance.readable,
    ...(sandbox.readable ?? []),
  ]);
  const canForbidNesting = sandbox.version.localeCompare('0.8', 'en', { numeric: true }) >= 0;
  return [
    ...['--unshare-user', '--unshare-ipc', '--unshare-pid', '--unshare-uts'],
    // Java looks up its own name, which a machine may know only through DNS.
    ...(network ? [] : ['--unshare-net', '--hostname', 'localhost']),
    ...(canForbidNesting ? ['--disable-userns'] : []),
    ...['--cap-drop', 'ALL', '--die-with-parent'],
    // With no process between them, the child that bubblewrap reports is the JVM itself.
    '--as-pid-1',
    ...['--proc', '/proc', '--dev', '/dev'],
    ...readable.flatMap((path) => ['--ro-bind-try', path, path]),
    ...(folder === undefined ? [] : ['--bind', folder, folder]),
    ...['/proc', '/dev', '/'].flatMap((path) => ['--remount-ro', path]),
    ...['--chdir', folder ?? '/', '--', join(javaHome, 'bin', 'java')],
  ];
}

/** Tries to start Java in the sandbox. Gives the reason if this machine does not allow it. */
export async function sandboxRefusal(sandbox: Sandbox, javaHome: string): Promise<string | null> {
  try {
    const java = confinedJava(sandbox, { javaHome, readable: [], network: false });
    await promisify(execFile)(sandbox.path, [...java, '-Xmx32m', '-XX:-UsePerfData', '-version'], {
      env: {},
      timeout: TRIAL_MS,
    });
    return null;
  } catch (error) {
    const { stderr } = error as { stderr?: string };
    if (stderr === undefined) return String(error);
    return /.+/.exec(stderr)?.[0] ?? 'it ended without a message';
  }
}
