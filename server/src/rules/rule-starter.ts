import type { Fiddle } from '@streamfiddle/core/fiddles';
import type { Limits } from '@streamfiddle/core/limits';
import type { Rule } from '@streamfiddle/core/rules';
import type { RunRequest } from '@streamfiddle/core/runs';
import type { RuleRuns, RuleStore, StoredRule, StreamState } from '@streamfiddle/db/rules';
import { LAST_SEQ, type RunQueue } from '@streamfiddle/db/runs';
import { fiddleDigest } from '../fiddles/fiddle-digest';
import { assertFiddleFits } from '../fiddles/fiddle-size';
import { newId } from '../http/tokens';
import type { Runs } from '../runs/runs';
import { keptFrom } from './room-streams';

type RuleText = Pick<StoredRule, 'id' | 'roomId' | 'name' | 'sql' | 'from'>;

/** Ties a stored rule to its run. */
export interface RuleStarter {
  /** Stores the rule, in place of `replaced` if given, and starts a run for it. */
  start(
    rule: RuleText,
    fiddle: Fiddle,
    stream: StreamState,
    replaced?: StoredRule,
  ): Promise<StoredRule>;
  /** Undefined for a rule that should be running and has no run on this life of the stream. */
  view(rule: StoredRule, stream: StreamState | undefined): Promise<Rule | undefined>;
  clear(rule: StoredRule): Promise<void>;
  stop(rule: StoredRule): Promise<void>;
  delete(rule: StoredRule): Promise<void>;
}

export interface RuleStarterParts {
  store: RuleStore;
  ruleRuns: RuleRuns;
  queue: RunQueue;
  runs: Runs;
  limits: Limits;
}

/** A rule that is stored, and whose run has yet to be made. */
export function unstartedRule(rule: RuleText): StoredRule {
  return {
    ...rule,
    runId: newId(),
    epoch: null,
    startedAt: Date.now(),
    firstEvent: 1,
    clearedSeq: 0,
    ending: null,
  };
}

export function queuedView({ roomId, epoch, ending, ...rule }: StoredRule): Rule {
  return { ...rule, status: 'queued', error: null, lag: 0, count: 0 };
}

export function createRuleStarter({
  store,
  ruleRuns,
  queue,
  runs,
  limits,
}: RuleStarterParts): RuleStarter {
  return {
    async start(text, { schema, data }, stream, replaced) {
      const request: RunRequest = {
        schema,
        data,
        query: text.sql,
        mode: 'streaming',
        keepOpen: false,
        explain: true,
      };
      assertFiddleFits(request, limits);
      const { epoch } = stream;
      const firstEvent = text.from === 'start' ? keptFrom(stream, limits) : stream.emitted + 1;
      const rule = { ...unstartedRule(text), epoch, firstEvent };
      // An id that was never used has been shown all the same, so it is the one to use.
      if (replaced?.epoch === null) rule.runId = replaced.runId;
      const { runId, roomId } = rule;

      // Stored first: a rule without a run is started again, but a run without a rule is an orphan.
      await (replaced ? store.update(replaced, rule) : store.add(rule));
      if (replaced && replaced.runId !== runId) await runs.stop(replaced.runId);
      const record = {
        id: runId,
        tokenHash: null,
        roomId,
        private: false,
        fiddleDigest: fiddleDigest(request),
        resultKey: null,
      };
      await ruleRuns.create(record, request, { roomId, epoch, firstEvent });
      await queue.add(runId);
      return rule;
    },

    async view(rule, stream) {
      const shown = queuedView(rule);
      if (rule.epoch !== stream?.epoch) return undefined;
      if (rule.ending) return { ...shown, ...rule.ending };
      const progress = await ruleRuns.progress(rule.runId);
      const count = progress?.count ?? 0;
      if (progress && progress.state !== 'ended') {
        const status = progress.state === 'running' ? 'running' : 'queued';
        return { ...shown, status, count, lag: Math.max(0, stream.emitted - progress.fed) };
      }
      const run = await runs.find(rule.runId);
      if (!run?.ended) return run && shown;
      const { status, error } = await runs.wait(rule.runId);
      await store.update(rule, { ending: { status, error, count } });
      return { ...shown, status, error, count };
    },

    async clear(rule) {
      // A run that has left Redis has ended, so all of it is cleared.
      const clearedSeq = (await ruleRuns.progress(rule.runId))?.seq ?? LAST_SEQ;
      await store.update(rule, { clearedSeq });
    },

    async stop(rule) {
      await runs.stop(rule.runId);
    },

    async delete(rule) {
      await runs.stop(rule.runId);
      await store.delete(rule.id);
    },
  };
}
