import type { RowId } from '@streamfiddle/document';
import type { Awareness } from 'y-protocols/awareness';

/** The cell that someone has selected. */
export interface SharedCell {
  table: string;
  row: RowId;
  column: string;
}

export interface PeerCell extends SharedCell {
  name: string;
  color: string;
}

interface State {
  user?: { name?: string; color?: string };
  dataCell?: SharedCell | null;
}

export function shareCell(awareness: Awareness, cell: SharedCell | null): void {
  const shared = (awareness.getLocalState() as State | null)?.dataCell ?? null;
  if (JSON.stringify(shared) !== JSON.stringify(cell))
    awareness.setLocalStateField('dataCell', cell);
}

/** Reports where the others are, now and at each change, until the returned function is called. */
export function watchPeerCells(
  awareness: Awareness,
  report: (cells: PeerCell[]) => void,
): () => void {
  const read = (): void => {
    const states = [...awareness.getStates()] as [number, State][];
    report(
      states.flatMap(([client, { user, dataCell }]) => {
        if (client === awareness.clientID || !dataCell || !user?.color) return [];
        return [{ ...dataCell, name: user.name ?? '', color: user.color }];
      }),
    );
  };
  read();
  awareness.on('change', read);
  return () => awareness.off('change', read);
}
