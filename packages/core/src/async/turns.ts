export type InTurn = <Result>(task: () => Promise<Result>, line?: string) => Promise<Result>;

/** Runs the tasks of each line one at a time, in the order given, whether or not one fails. */
export function createTurns(): InTurn {
  const lasts = new Map<string, Promise<unknown>>();
  return (task, line = '') => {
    const done = (lasts.get(line) ?? Promise.resolve()).then(task, task).finally(() => {
      if (lasts.get(line) === done) lasts.delete(line);
    });
    lasts.set(line, done);
    return done;
  };
}
