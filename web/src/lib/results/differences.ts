import type { Notice, Switch, UnlikeKind } from '@streamfiddle/core/runs';

/** In the order of how likely each is to change a result. */
const TITLES: Record<UnlikeKind, string> = {
  refusal: 'Would be refused',
  watermarks: 'Watermarks',
  'end-of-input': 'End of input',
  clock: 'Clock',
  option: 'Options',
  setting: 'Settings',
  format: 'Formats',
  'stand-in': 'Stand-ins',
};

/** One kind of difference from production, with all that a run said of it. */
export interface Difference {
  kind: UnlikeKind;
  title: string;
  notes: Pick<Notice, 'message' | 'fix'>[];
  switches: Switch[];
}

const LIST = new Intl.ListFormat('en-GB');

/** What is left of a notice without its table's name. One with a fix has to stand alone. */
function wordingOf({ message, table, fix }: Notice): string {
  if (table === undefined || fix) return message;
  const words = message.split(/(?=[.,:;]?(?:\s|$))|(?<=\s)/);
  return words.map((word) => (word === table ? '\n' : word)).join('');
}

function groupBy<Item>(items: Item[], keyOf: (item: Item) => string): [Item, ...Item[]][] {
  const groups = new Map<string, [Item, ...Item[]]>();
  for (const item of items) {
    const key = keyOf(item);
    const group = groups.get(key);
    if (group) group.push(item);
    else groups.set(key, [item]);
  }
  return [...groups.values()];
}

/** Notices that say the same of different tables become one. */
export function mergeAlike(notices: Notice[]): Notice[] {
  return groupBy(notices, wordingOf).map(([first, ...others]) => {
    const tables = others.flatMap(({ table }) => table ?? []);
    const rest = tables.length > 0 ? ` The same goes for ${LIST.format(tables)}.` : '';
    return { ...first, message: first.message + rest };
  });
}

export function differencesOf(notices: readonly Notice[]): Difference[] {
  return (Object.keys(TITLES) as UnlikeKind[]).flatMap((kind) => {
    const own = notices.filter(({ unlike }) => unlike?.kind === kind);
    if (own.length === 0) return [];
    const offered = own.flatMap(({ unlike }) => unlike?.switch ?? []);
    const switches = groupBy(offered, ({ label }) => label).map(([first]) => first);
    return { kind, title: TITLES[kind], notes: mergeAlike(own), switches };
  });
}
