import { executablesIn, type Program } from './program';

/** One way to install a program. */
export interface Installer {
  name: string;
  commands: [string, ...string[]][];
  /** Whether it changes the system in a way that the person must agree to. */
  asks: boolean;
}

/** The ways at hand, least intrusive first. A conda client installs into `prefix` alone. */
export function installersFor(
  { packages }: Program,
  machine: { folders: string[]; isRoot: boolean; prefix: string },
): Installer[] {
  const { folders, isRoot, prefix } = machine;
  const has = (name: string): boolean => executablesIn(folders, name).length > 0;
  const asRoot = (...command: [string, ...string[]]): [string, ...string[]] =>
    isRoot ? command : ['sudo', ...command];
  const installers: Installer[] = [];

  const conda = ['micromamba', 'mamba', 'conda'].find(has);
  if (conda && packages.conda) {
    const channel = ['--override-channels', '-c', 'conda-forge'];
    installers.push({
      name: `${conda} into ${prefix}`,
      commands: [[conda, 'create', '-y', '-q', '-p', prefix, ...channel, packages.conda]],
      asks: false,
    });
  }
  if (has('apt-get')) {
    const install = asRoot('apt-get', 'install', '-y', '--no-install-recommends', packages.apt);
    installers.push({
      name: 'apt',
      commands: [asRoot('apt-get', 'update'), install],
      asks: !isRoot,
    });
  }
  if (has('dnf')) {
    const install = asRoot('dnf', 'install', '-y', packages.dnf);
    installers.push({ name: 'dnf', commands: [install], asks: true });
  }
  if (has('pacman')) {
    const install = asRoot('pacman', '-S', '--noconfirm', packages.pacman);
    installers.push({ name: 'pacman', commands: [install], asks: true });
  }
  if (has('brew') && !isRoot) {
    installers.push({
      name: 'Homebrew',
      commands: [['brew', 'install', packages.brew]],
      asks: true,
    });
  }
  return installers;
}

export function commandLine({ commands }: Installer): string {
  return commands.map((command) => command.join(' ')).join(' && ');
}
