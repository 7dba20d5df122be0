/**
 * Runs a task one call at a time. Every caller is answered by a run that began after its call, and
 * those who arrive during one run share the next.
 */
export function inTurn(task: () => Promise<void>): () => Promise<void> {
  let previous: Promise<unknown> = Promise.resolve();
  let next: Promise<void> | null = null;
  return () => {
    if (next) return next;
    next = previous.then(() => {
      next = null;
      return task();
    });
    previous = next.catch(() => undefined);
    return next;
  };
}
