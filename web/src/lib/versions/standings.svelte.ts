import type { Flink } from '@streamfiddle/core/fiddles';
import type { VersionStanding } from '@streamfiddle/core/versions';
import { api } from '$lib/api/client';

const ASK_EVERY_MS = 700;

export function isUnderWay(standing: VersionStanding | undefined): boolean {
  return standing?.state === 'fetching' || standing?.state === 'starting';
}

/** How near each version of Flink is to serving a run. The server is asked only on request. */
class Standings {
  #all = $state.raw<VersionStanding[]>([]);
  #followers = 0;
  #timer: ReturnType<typeof setInterval> | undefined;

  of(flink: Flink): VersionStanding | undefined {
    return this.#all.find((standing) => standing.flink === flink);
  }

  /** Never rejects: Run says so when the server is away. */
  async refresh(): Promise<void> {
    const answer = await api
      .get<{ versions: VersionStanding[] }>('/api/versions')
      .catch(() => null);
    this.#all = answer?.versions ?? [];
  }

  /** Has the version fetched and started. Rejects with the server's refusal. */
  async start(flink: Flink): Promise<void> {
    const standing = await api.post<VersionStanding>(`/api/versions/${flink}/start`);
    this.#all = [...this.#all.filter((each) => each.flink !== flink), standing];
  }

  /** Keeps asking until the returned function is called. */
  follow(): () => void {
    if (this.#followers++ === 0) this.#timer = setInterval(() => void this.refresh(), ASK_EVERY_MS);
    return () => {
      if (--this.#followers === 0) clearInterval(this.#timer);
    };
  }
}

export const standings = new Standings();
