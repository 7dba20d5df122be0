import type * as Y from 'yjs';
import { normalizeSql, rewriteText } from './shared-text';

/**
 * The SQL of a room's rules as people are editing it, saved or not. In the room's document, the map
 * `ruleDrafts` has a key for each rule that has a draft, and the text `rule:{id}` holds it.
 */
export class RuleDrafts {
  readonly #doc: Y.Doc;
  readonly #begun: Y.Map<unknown>;

  constructor(doc: Y.Doc) {
    this.#doc = doc;
    this.#begun = doc.getMap('ruleDrafts');
  }

  text(ruleId: string): Y.Text | undefined {
    return this.#begun.has(ruleId) ? this.#doc.getText(`rule:${ruleId}`) : undefined;
  }

  /** The draft, if it says something else than the rule's saved SQL. */
  unsaved({ id, sql }: { id: string; sql: string }): string | undefined {
    const draft = this.text(id)?.toJSON();
    return draft === normalizeSql(sql) ? undefined : draft;
  }

  /** Only the server begins a draft: two beginnings would merge into twice the text. */
  write(ruleId: string, sql: string): void {
    this.#doc.transact(() => {
      if (!this.#begun.has(ruleId)) this.#begun.set(ruleId, true);
      rewriteText(this.#doc.getText(`rule:${ruleId}`), normalizeSql(sql));
    });
  }

  remove(ruleId: string): void {
    this.#doc.transact(() => {
      const text = this.text(ruleId);
      text?.delete(0, text.length);
      this.#begun.delete(ruleId);
    });
  }
}
