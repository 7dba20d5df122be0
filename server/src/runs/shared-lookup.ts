import { setImmediate as nextTurn } from 'node:timers/promises';

/**
 * A room's viewers all ask about a run at once, so those of one turn of the event loop share one
 * lookup. It starts after each of them has asked, so no answer is older than its question.
 */
export function sharedLookup<Value>(
  lookUp: (id: string) => Promise<Value>,
): (id: string) => Promise<Value> {
  const gathering = new Map<string, Promise<Value>>();

  async function gather(id: string): Promise<Value> {
    await nextTurn();
    gathering.delete(id);
    return lookUp(id);
  }

  return (id) => {
    const answer = gathering.get(id) ?? gather(id);
    gathering.set(id, answer);
    return answer;
  };
}
