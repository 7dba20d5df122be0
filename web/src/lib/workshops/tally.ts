import type { BoardPad, Work } from '@streamfiddle/teaching/workshops';

/** Counts learners, as the export does, and not pads. */
export function countWith(pads: BoardPad[], page: string, status: Work['status']): number {
  return pads
    .flatMap(({ learners }) => learners)
    .filter(({ work }) => work[page]?.status === status).length;
}

export function countVoters(pads: BoardPad[], page: string): number {
  return pads.flatMap(({ learners }) => learners).filter(({ votes }) => page in votes).length;
}

export function countLearners(pads: BoardPad[]): number {
  return pads.reduce((sum, { learners }) => sum + learners.length, 0);
}
