import type { KeptSecret } from '@streamfiddle/core/rooms';
import type { RuleHistory, RuleRuns, RuleStore, RuleText } from '@streamfiddle/db/rules';
import { findSecrets, maskSecrets } from '@streamfiddle/sql/secrets';
import type { Runs } from '../runs/runs';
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
}

function secretsOf({ name, sql }: RuleText): KeptSecret[] {
  return findSecrets({ schema: '', query: sql }).map(({ option }) => ({ option, rule: name }));
}

function hasSecret(rule: RuleText): boolean {
  return secretsOf(rule).length > 0;
}

function masked<Text extends RuleText>(rule: Text): Text {
  return { ...rule, sql: maskSecrets({ schema: '', query: rule.sql }).query };
}

export function createRuleSecrets(parts: RuleSecretsParts): RuleSecrets {
  const { store, history, ruleRuns, runs, drafts, settling } = parts;

  async function maskCurrent(roomId: string): Promise<void> {
    const found = await settling.views(roomId);
    const rules = found.map(({ rule }) => rule);
    const unsaved = await drafts.unsaved(roomId, rules);
    const drafted = rules.map((rule) => unsaved.find(({ id }) => id === rule.id) ?? rule);
    await drafts.write(roomId, drafted.filter(hasSecret).map(masked));
    for (const { rule, view } of found) {
      const going = view?.status === 'running' || view?.status === 'queued';
      if (going && !hasSecret(rule)) continue;
      await store.update(rule, unstartedRule(masked(rule)));
      await runs.stop(rule.runId);
    }
  }

  async function maskHistory(roomId: string): Promise<void> {
    for (const rule of (await history.deletedRules(roomId)).filter(hasSecret))
      await history.rewriteDeletedRule(rule.position, masked(rule).sql);
    for (const past of await history.pastStreams(roomId)) {
      const rules = await Promise.all(
        past.rules.map(async (rule) => {
          const paused = (await ruleRuns.progress(rule.runId))?.state === 'paused';
          if (paused && !hasSecret(rule)) return rule;
          await ruleRuns.forget(rule.runId);
          return unstartedRule(masked(rule));
        }),
      );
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
      const secrets = texts.flatMap(secretsOf);
      return [...new Map(secrets.map((secret) => [JSON.stringify(secret), secret])).values()];
    },

    async mask(roomId) {
      await maskCurrent(roomId);
      await maskHistory(roomId);
    },
  };
}
