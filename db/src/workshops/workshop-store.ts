import type { Fiddle } from '@streamfiddle/core/fiddles';
import { and, eq, gt, sql } from 'drizzle-orm';
import type { Database, Transaction } from '../postgres/connection';
import { workshopFiddles, workshops, type ClassState } from './schema';

export type StoredWorkshop = Pick<typeof workshops.$inferSelect, 'code' | 'tokenHash' | 'state'>;
type StateChange = (state: ClassState) => ClassState;

export interface WorkshopStore {
  /** False if the code is taken. */
  create(workshop: StoredWorkshop): Promise<boolean>;
  find(code: string): Promise<StoredWorkshop | undefined>;
  /** Whether a class that was steered since then is on this page, and has not had it revealed. */
  hasOpenPage(page: string, since: Date): Promise<boolean>;
  /** Changes are made one at a time, each to the state that the last one left. */
  change(code: string, change: StateChange): Promise<ClassState>;
  /** Stores the fiddle under the number of the entry that `change` adds to `pushed`, if any. */
  push(code: string, fiddle: Fiddle, change: StateChange): Promise<ClassState>;
  pushedFiddle(code: string, number: number): Promise<Fiddle | undefined>;
}

function openPageOf({ page, revealed }: ClassState): string | null {
  return revealed.includes(page) ? null : page;
}

async function changeState(
  tx: Transaction,
  code: string,
  change: StateChange,
): Promise<ClassState> {
  const named = eq(workshops.code, code);
  const [workshop] = await tx.select().from(workshops).where(named).for('no key update');
  if (!workshop) throw new Error(`Workshop ${code} does not exist.`);
  const state = change(workshop.state);
  await tx
    .update(workshops)
    .set({ state, openPage: openPageOf(state), steeredAt: sql`now()` })
    .where(named);
  return state;
}

export function createWorkshopStore(db: Database): WorkshopStore {
  return {
    async create(workshop) {
      const rows = await db
        .insert(workshops)
        .values({ ...workshop, openPage: openPageOf(workshop.state) })
        .onConflictDoNothing()
        .returning();
      return rows.length > 0;
    },

    async find(code) {
      const [workshop] = await db.select().from(workshops).where(eq(workshops.code, code));
      return workshop;
    },

    async hasOpenPage(page, since) {
      const open = and(eq(workshops.openPage, page), gt(workshops.steeredAt, since));
      return (await db.$count(workshops, open)) > 0;
    },

    change: (code, change) => db.transaction((tx) => changeState(tx, code, change)),

    push: (code, fiddle, change) =>
      db.transaction(async (tx) => {
        const state = await changeState(tx, code, change);
        await tx
          .insert(workshopFiddles)
          .values({ code, number: state.pushed.length, fiddle })
          .onConflictDoNothing();
        return state;
      }),

    async pushedFiddle(code, number) {
      const [row] = await db
        .select()
        .from(workshopFiddles)
        .where(and(eq(workshopFiddles.code, code), eq(workshopFiddles.number, number)));
      return row?.fiddle;
    },
  };
}
