import type { BoardPad, Trouble } from './workshop';

export interface TroubleGroup extends Trouble {
  page: string;
  pads: BoardPad[];
}

/** What is left of an error once the names, numbers and places of one person's query are gone. */
export function troubleShape(message: string): string {
  const [firstLine = ''] = message.trim().split('\n');
  return firstLine
    .replace(/(?<!\w)(?:'[^']*'|"[^"]*"|`[^`]*`|‘[^’]*’|“[^”]*”)|\(.*\)|\[.*\]/g, '…')
    .replace(/\s*Did you mean .*/i, '')
    .replace(/\d+/g, '#')
    .toLowerCase();
}

/** Who is stuck on the same thing on the same page, the largest group first. */
export function groupTroubles(pads: BoardPad[]): TroubleGroup[] {
  const groups = new Map<string, TroubleGroup>();
  for (const pad of pads) {
    for (const [page, { trouble }] of Object.entries(pad.work)) {
      if (!trouble) continue;
      // The same numbers of rows missing and unexpected usually mean the same mistake.
      const shape = trouble.kind === 'error' ? troubleShape(trouble.message) : trouble.message;
      const key = JSON.stringify([page, trouble.kind, shape]);
      const group = groups.get(key) ?? { ...trouble, page, pads: [] };
      group.pads.push(pad);
      groups.set(key, group);
    }
  }
  return [...groups.values()].sort((a, b) => b.pads.length - a.pads.length);
}

export function padName({ learners }: BoardPad): string {
  return learners.map(({ name }) => name).join(' & ');
}
