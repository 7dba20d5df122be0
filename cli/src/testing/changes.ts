import { deferred } from '@streamfiddle/core/async';
import { existsSync, realpathSync, watch, type FSWatcher } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';

/** An editor's save is several events, within a millisecond or two. */
const SETTLE_MS = 5;

/** A folder that a build has yet to make is watched for from above. */
function nearestFolder(path: string): string {
  return existsSync(path) ? realpathSync(path) : nearestFolder(dirname(path));
}

/** Tells when something changes. It watches folders, since editors replace a file to save it. */
export class Changes {
  #watchers: FSWatcher[] = [];
  #changed = deferred<undefined>();

  follow(folders: readonly string[], files: readonly string[]): void {
    const real = files.filter((file) => existsSync(file)).map((file) => realpathSync(file));
    const paths = [...folders, ...[...files, ...real].map((file) => dirname(file))];
    // Anew each time, because a watcher does not outlive a folder that is removed and made again.
    const before = this.#watchers;
    this.#watchers = [
      ...new Set([...new Set(paths)].map((path) => nearestFolder(resolve(path)))),
    ].map((folder) =>
      watch(folder, () => this.#changed.resolve(undefined)).on('error', () =>
        this.#changed.resolve(undefined),
      ),
    );
    for (const watcher of before) watcher.close();
  }

  /** At once, if there has been a change since the last call. */
  async next(): Promise<void> {
    await this.#changed.promise;
    await sleep(SETTLE_MS);
    this.#changed = deferred();
  }

  close(): void {
    this.follow([], []);
  }
}
