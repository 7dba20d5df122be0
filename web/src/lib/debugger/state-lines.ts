import type { StateEntry, StateSection } from '@streamfiddle/core/trace';
import type { OperatorState } from '@streamfiddle/insight/probes';

/** What the step in view did to an entry. One that it took away is shown this once more. */
export type Mark = 'added' | 'changed' | 'removed' | 'expired';

export interface StateLine {
  entry: StateEntry;
  mark: Mark | null;
  /** What a changed entry was. */
  before?: StateEntry | undefined;
}

export interface SectionLines {
  section: StateSection;
  /** How many entries it holds after the step. */
  held: number;
  lines: StateLine[];
  /** How many lines that match are not among them. */
  hidden: number;
}

/** A search finds the rest. */
const SHOWN_LINES = 100;

function matches({ key, values, window }: StateEntry, search: string): boolean {
  return [...key, ...(window ?? []), ...values].some((cell) =>
    (cell ?? 'NULL').toLowerCase().includes(search),
  );
}

/** The lines of each key together, and the keys in the order in which they came. */
function byKey(lines: StateLine[]): StateLine[] {
  const keys = new Map<string, StateLine[]>();
  for (const line of [...lines].sort((a, b) => a.entry.id - b.entry.id)) {
    const key = JSON.stringify(line.entry.key);
    keys.set(key, [...(keys.get(key) ?? []), line]);
  }
  return [...keys.values()].flat();
}

/** An operator's state as tables. However much it holds, what the step changed is among the lines. */
export function stateLines(state: OperatorState, search: string): SectionLines[] {
  const wanted = search.trim().toLowerCase();
  const put = new Map(state.put.map(({ entry, before }) => [entry.id, before]));
  const all: StateLine[] = [
    ...state.entries.map((entry): StateLine => {
      const before = put.get(entry.id);
      return { entry, before, mark: put.has(entry.id) ? (before ? 'changed' : 'added') : null };
    }),
    ...state.removed.map((entry): StateLine => ({ entry, mark: 'removed' })),
    ...state.expired.map((entry): StateLine => ({ entry, mark: 'expired' })),
  ];
  return state.sections.map((section, index) => {
    const own = all.filter(({ entry }) => entry.section === index);
    const found = wanted === '' ? own : own.filter(({ entry }) => matches(entry, wanted));
    const marked = found.filter(({ mark }) => mark !== null);
    const plain = found.filter(({ mark }) => mark === null);
    const fits = found.length <= SHOWN_LINES;
    return {
      section,
      held: own.filter(({ mark }) => mark !== 'removed' && mark !== 'expired').length,
      lines: fits ? byKey(found) : [...marked, ...plain].slice(0, SHOWN_LINES),
      hidden: Math.max(0, found.length - SHOWN_LINES),
    };
  });
}

/** Such as "1 added, 2 expired". Empty if the step changed nothing that counts. */
export function describeChanges({ sections, put, removed, expired }: OperatorState): string {
  const counts = ({ section }: StateEntry): boolean => sections[section]?.counted === true;
  const amounts: Record<Mark, number> = {
    added: put.filter(({ entry, before }) => !before && counts(entry)).length,
    changed: put.filter(({ entry, before }) => before && counts(entry)).length,
    removed: removed.filter(counts).length,
    expired: expired.filter(counts).length,
  };
  return Object.entries(amounts)
    .flatMap(([mark, amount]) => (amount > 0 ? `${amount} ${mark}` : []))
    .join(', ');
}
