import type { RuleText, StoredRule } from '@streamfiddle/db/rules';
import { RuleDrafts } from '@streamfiddle/document';
import type { Rooms } from '../rooms';

/** The server's side of the SQL that people edit together, in the room's document. */
export interface Drafts {
  /** Gives the rule a draft, unless it has one. */
  begin(rule: StoredRule): Promise<void>;
  /** For SQL that was saved past the draft. A draft that holds someone's edits keeps them. */
  follow(before: StoredRule, sql: string): Promise<void>;
  /** Those that say something else than their rule's SQL, each as a rule. */
  unsaved(roomId: string, rules: StoredRule[]): Promise<StoredRule[]>;
  /** Gives each rule's draft that rule's SQL. */
  write(roomId: string, rules: Pick<StoredRule, 'id' | 'sql'>[]): Promise<void>;
  /** Hands their unsaved SQL to `keep` first. */
  remove(
    roomId: string,
    rules: StoredRule[],
    keep: (unsaved: RuleText[]) => Promise<void>,
  ): Promise<void>;
}

const UNSAVED = ' (unsaved edits)';
const NAME_CHARACTERS = 80;

export function createDrafts(rooms: Pick<Rooms, 'withDocument'>): Drafts {
  const withDrafts = <Result>(
    roomId: string,
    task: (drafts: RuleDrafts) => Result,
  ): Promise<Result> => rooms.withDocument(roomId, (doc) => task(new RuleDrafts(doc)));

  const unsaved: Drafts['unsaved'] = async (roomId, rules) =>
    rules.length === 0
      ? []
      : withDrafts(roomId, (drafts) =>
          rules.flatMap((rule) => {
            const sql = drafts.unsaved(rule);
            return sql?.trim() ? [{ ...rule, sql }] : [];
          }),
        );

  return {
    unsaved,

    begin: ({ roomId, id, sql }) =>
      withDrafts(roomId, (drafts) => {
        if (!drafts.text(id)) drafts.write(id, sql);
      }),

    follow: (before, sql) =>
      withDrafts(before.roomId, (drafts) => {
        if (drafts.text(before.id) && drafts.unsaved(before) === undefined)
          drafts.write(before.id, sql);
      }),

    async write(roomId, rules) {
      if (rules.length === 0) return;
      await withDrafts(roomId, (drafts) => rules.forEach(({ id, sql }) => drafts.write(id, sql)));
    },

    async remove(roomId, rules, keep) {
      if (rules.length === 0) return;
      const edited = await unsaved(roomId, rules);
      await keep(
        edited.map((rule) => ({ ...rule, name: rule.name.slice(0, NAME_CHARACTERS) + UNSAVED })),
      );
      await withDrafts(roomId, (drafts) => rules.forEach(({ id }) => drafts.remove(id)));
    },
  };
}
