import { execa } from 'execa';
import { accessSync, constants, readdirSync, statSync } from 'node:fs';
import { delimiter, join } from 'node:path';

export interface Installation {
  /** The folder or file that the program's users need. */
  path: string;
  version: string;
}

/** A program that Streamfiddle needs, and how each package manager names it. */
export interface Program {
  /** As people say it, with the versions that will do. */
  title: string;
  /** Its folder within the tools folder. */
  folder: string;
  packages: { conda?: string; apt: string; dnf: string; pacman: string; brew: string };
  /** How to do without installing it. */
  alternative: string;
  /** Looks in these folders of executables, and wherever systems keep it off PATH. */
  find(folders: string[]): Promise<Installation | null>;
}

export function pathFolders(env: NodeJS.ProcessEnv): string[] {
  return (env.PATH ?? '').split(delimiter).filter((folder) => folder !== '');
}

/** Every executable with one of the names, in the order of the folders. */
export function executablesIn(folders: string[], ...names: string[]): string[] {
  return folders.flatMap((folder) => names.map((name) => join(folder, name))).filter(isExecutable);
}

export function isExecutable(path: string): boolean {
  try {
    accessSync(path, constants.X_OK);
    return statSync(path).isFile();
  } catch {
    return false;
  }
}

/** The entries of a folder that start with the prefix, highest version first. */
export function versionedFolders(parent: string, prefix = ''): string[] {
  try {
    return readdirSync(parent)
      .filter((name) => name.startsWith(prefix))
      .sort((a, b) => b.localeCompare(a, 'en', { numeric: true }))
      .map((name) => join(parent, name));
  } catch {
    return [];
  }
}

/** The first version number that `--version` prints, or null if the program does not run. */
export async function versionOf(executable: string): Promise<string | null> {
  const { failed, stdout } = await execa(executable, ['--version'], { reject: false });
  return failed ? null : (/\d+(\.\d+)+/.exec(stdout)?.[0] ?? null);
}
