import type { KeptSecret } from '@streamfiddle/core/rooms';
import type { RuleHistory, RuleRuns, RuleStore, RuleText } from '@streamfiddle/db/rules';
import type { Runs } from '../runs/runs';
import type { SecretSearch } from '../secrets/secret-search';
import type { Drafts } from './drafts';
import { unstartedRule } from './rule-starter';
import type { Settling } from './settling';

/** The credentials in a room's rules: saved, being edited, deleted, or kept with a past stream. */
export interface RuleSecrets {
  find(roomId: string): Promise<KeptSecret[]>;
  /**
   * Starts over each rule that held a secret, and each that has ended, as its error may quote one.
   * They are left for a repair to start, so that masking needs no engine and no sound schema.
   */
  mask(roomId: string): Promise<void>;
}

export interface RuleSecretsParts {
  store: RuleStore;
  history: RuleHistory;
  ruleRuns: RuleRuns;
  runs: Runs;
  drafts: Drafts;
  settling: Settling;
  search: SecretSearch;
}

export function createRuleSecrets(parts: RuleSecretsParts): RuleSecrets {
  const { store, history, ruleRuns, runs, drafts, settling, search } = parts;

  /** Undefined if it holds no secret. */
  async function masked<Text extends RuleText>(rule: Text): Promise<Text | undefined> {
    const { masked, options } = await search.mask({ schema: '', query: rule.sql });
    return options.length > 0 ? { ...rule, sql: masked.query } : undefined;
  }

  async function maskCurrent(roomId: string): Promise<void> {
    const found = await settling.views(roomId);
    const rules = found.map(({ rule }) => rule);
    const unsaved = await drafts.unsaved(roomId, rules);
    const drafted = rules.map((rule) => unsaved.find(({ id }) => id === rule.id) ?? rule);
    const redrafted: typeof drafted = [];
    for (const draft of drafted) {
      const safe = await masked(draft);
      if (safe) redrafted.push(safe);
    }
    await drafts.write(roomId, redrafted);
    for (const { rule, view } of found) {
      const going = view?.status === 'running' || view?.status === 'queued';
      const safe = await masked(rule);
      if (going && !safe) continue;
      await store.update(rule, unstartedRule(safe ?? rule));
      await runs.stop(rule.runId);
    }
  }

  async function maskHistory(roomId: string): Promise<void> {
    for (const rule of await history.deletedRules(roomId)) {
      const safe = await masked(rule);
      if (safe) await history.rewriteDeletedRule(rule.position, safe.sql);
    }
    for (const past of await history.pastStreams(roomId)) {
      const rules: typeof past.rules = [];
      for (const rule of past.rules) {
        const safe = await masked(rule);
        const goesOn = !safe && (await ruleRuns.progress(rule.runId))?.state === 'paused';
        if (!goesOn) await ruleRuns.forget(rule.runId);
        rules.push(goesOn ? rule : unstartedRule(safe ?? rule));
      }
      await history.savePastStream({ ...past, rules });
    }
  }

  return {
    async find(roomId) {
      const rules = await store.list(roomId);
      const [unsaved, deleted, pasts] = await Promise.all([
        drafts.unsaved(roomId, rules),
        history.deletedRules(roomId),
        history.pastStreams(roomId),
      ]);
      const texts = [...rules, ...unsaved, ...deleted, ...pasts.flatMap((past) => past.rules)];
      const secrets: KeptSecret[] = [];
      for (const { name, sql } of texts) {
        const { options } = await search.mask({ schema: '', query: sql });
        secrets.push(...options.map((option) => ({ option, rule: name })));
      }
      return [...new Map(secrets.map((secret) => [JSON.stringify(secret), secret])).values()];
    },

    async mask(roomId) {
      await maskCurrent(roomId);
      await maskHistory(roomId);
    },
  };
}
