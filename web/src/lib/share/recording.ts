import type { RunEvent } from '@streamfiddle/core/runs';
import type { Step } from '@streamfiddle/core/trace';
import { messageOf } from '$lib/api/client';
import { FollowedRun } from '$lib/runs/followed-run.svelte';

async function* readLog(runId: string): AsyncGenerator<RunEvent[]> {
  const response = await fetch(`/api/runs/${runId}/events`);
  if (!response.ok || !response.body) throw new Error(`The server answered ${response.status}.`);
  const reader = response.body.pipeThrough(new TextDecoderStream()).getReader();
  let unfinished = '';
  for (let read = await reader.read(); !read.done; read = await reader.read()) {
    const lines = (unfinished + read.value).split('\n');
    unfinished = lines.pop() ?? '';
    yield lines.filter((line) => line !== '').map((line) => JSON.parse(line) as RunEvent);
  }
}

/** A run that was saved with a fiddle. It needs no socket and no worker. */
export class Recording extends FollowedRun {
  #events: RunEvent[] = [];
  #timer: ReturnType<typeof setTimeout> | undefined;

  /** Shows the log as fast as it arrives. */
  static load(runId: string): Recording {
    const recording = new Recording(runId);
    recording.#read().catch((error: unknown) => {
      recording.lost = `The recording could not be loaded. ${messageOf(error)}`;
      recording.close();
    });
    return recording;
  }

  /** The same log again, at the pace it was written, but without its wait in the queue. */
  replay(): Recording {
    const replay = new Recording(this.id);
    const events = this.#events;
    const startedAt = events.find(({ type }) => type === 'started')?.at ?? 0;
    replay.#events = events;
    replay.#play(0, performance.now() - startedAt);
    return replay;
  }

  /** Skips to the end. */
  override stop(): Promise<void> {
    this.apply(this.#events);
    return Promise.resolve();
  }

  override send(): Promise<Step> {
    return Promise.reject(new Error('This is a recording. Press Run to send events of your own.'));
  }

  override close(): void {
    clearTimeout(this.#timer);
    super.close();
  }

  async #read(): Promise<void> {
    for await (const events of readLog(this.id)) {
      for (const event of events) this.#events.push(event);
      this.apply(events);
    }
    if (this.#events.at(-1)?.type !== 'ended') throw new Error('The connection was lost.');
  }

  #play(from: number, zero: number): void {
    const now = performance.now() - zero;
    let to = from;
    while ((this.#events[to]?.at ?? Infinity) <= now) to++;
    this.apply(this.#events.slice(from, to));
    const next = this.#events[to];
    if (next) this.#timer = setTimeout(() => this.#play(to, zero), next.at - now);
  }
}
