import type { BoardLearner, BoardPad, Trouble, Work } from './workshop';

/** Its message is the commonest among its pads. */
export interface TroubleGroup extends Trouble {
  page: string;
  pads: BoardPad[];
  /** How many of the pads have a message that is only like it. */
  alike: number;
}

/** What is left of an error once the names, numbers and places of one person's query are gone. */
function troubleShape(message: string): string {
  const [firstLine = ''] = message.trim().split('\n');
  return firstLine
    .replace(/(?<!\w)(?:'[^']*'|"[^"]*"|`[^`]*`|‘[^’]*’|“[^”]*”)|\(.*\)|\[.*\]/g, '…')
    .replace(/\s*Did you mean .*/i, '')
    .replace(/\d+/g, '#')
    .toLowerCase();
}

function commonest(messages: string[]): Pick<TroubleGroup, 'message' | 'alike'> {
  const others = (message: string): number => messages.filter((each) => each !== message).length;
  const message = messages.reduce((best, each) => (others(each) < others(best) ? each : best));
  return { message, alike: others(message) };
}

/** Who is stuck on the same thing on the same page, the largest group first. */
export function groupTroubles(pads: BoardPad[]): TroubleGroup[] {
  const groups = new Map<
    string,
    Pick<TroubleGroup, 'kind' | 'page' | 'pads'> & { messages: string[] }
  >();
  for (const pad of pads) {
    for (const [page, { trouble }] of Object.entries(pad.work)) {
      if (!trouble) continue;
      // The same numbers of rows missing and unexpected usually mean the same mistake.
      const shape = trouble.kind === 'error' ? troubleShape(trouble.message) : trouble.message;
      const key = JSON.stringify([page, trouble.kind, shape]);
      const group = groups.get(key) ?? { kind: trouble.kind, page, pads: [], messages: [] };
      group.pads.push(pad);
      group.messages.push(trouble.message);
      groups.set(key, group);
    }
  }
  return [...groups.values()]
    .map(({ messages, ...group }) => ({ ...group, ...commonest(messages) }))
    .sort((a, b) => b.pads.length - a.pads.length);
}

const MOST_IN_NEED: Work['status'][] = ['stuck', 'working', 'passed'];

/** Partners may have come to a pad with different results. Of those, the least advanced shows. */
export function padWork(learners: Pick<BoardLearner, 'work'>[]): BoardPad['work'] {
  const entries = learners.flatMap(({ work }) => Object.entries(work));
  const rank = ([, { status }]: [string, Work]): number => MOST_IN_NEED.indexOf(status);
  return Object.fromEntries(entries.sort((a, b) => rank(b) - rank(a)));
}

export function padName({ learners }: BoardPad): string {
  return learners.map(({ name }) => name).join(' & ');
}
