export interface Repetition {
  stop(): void;
}

/** Runs a task now, and again each time that it has been done for `pauseMs`, so never twice at once. */
export function repeat(
  pauseMs: number,
  task: () => Promise<unknown>,
  onError: (error: unknown) => void,
): Repetition {
  let timer: NodeJS.Timeout | undefined;
  let stopped = false;

  async function run(): Promise<void> {
    try {
      await task();
    } catch (error) {
      // After a stop, a task fails because its connections were closed under it.
      if (!stopped) onError(error);
    }
    if (!stopped) timer = setTimeout(() => void run(), pauseMs);
  }

  void run();
  return {
    stop() {
      stopped = true;
      clearTimeout(timer);
    },
  };
}
