import {
  madeChoices,
  messageFields,
  messagesByTable,
  type Fiddle,
} from '@streamfiddle/core/fiddles';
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
import { endedView, openView, queuedView } from './rule-view';

type WrittenRule = Pick<StoredRule, 'id' | 'roomId' | 'name' | 'sql' | 'from'>;

interface StartOptions {
  replaced?: StoredRule;
  /** In place of the one that `from` gives, if the stream still keeps it. */
  firstEvent?: number | undefined;
  afterLoss?: boolean;
}

/** Ties a stored rule to its run. */
export interface RuleStarter {
  /** Stores the rule, in place of `replaced` if given, and starts a run for it. */
  start(
    rule: WrittenRule,
    fiddle: Fiddle,
    stream: StreamState,
    options?: StartOptions,
  ): Promise<StoredRule>;
  /** Undefined for a rule that should be running and has no run on this life of the stream. */
  view(rule: StoredRule, stream: StreamState | undefined): Promise<Rule | undefined>;
  clear(rule: StoredRule): Promise<void>;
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
export function unstartedRule(rule: WrittenRule): StoredRule {
  return {
    ...rule,
    runId: newId(),
    epoch: null,
    startedAt: Date.now(),
    firstEvent: 1,
    clearedSeq: 0,
    clearedCount: null,
    afterLoss: false,
    ending: null,
  };
}

export function createRuleStarter({
  store,
  ruleRuns,
  queue,
  runs,
  limits,
}: RuleStarterParts): RuleStarter {
  return {
    async start(text, { schema, data, ...fiddle }, stream, options = {}) {
      const { replaced, afterLoss = false } = options;
      const request: RunRequest = {
        schema,
        data,
        ...messageFields(messagesByTable(fiddle)),
        ...madeChoices({ flink: fiddle.flink }),
        query: text.sql,
        mode: 'streaming',
        keepOpen: false,
      };
      assertFiddleFits(request, limits);
      const { epoch } = stream;
      const wanted = options.firstEvent ?? (text.from === 'start' ? 1 : stream.emitted + 1);
      const firstEvent = Math.max(wanted, keptFrom(stream, limits));
      const rule = { ...unstartedRule(text), epoch, firstEvent, afterLoss };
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
      if (!stream || rule.epoch !== stream.epoch) return undefined;
      if (rule.ending) return endedView(rule, rule.ending);
      const progress = await ruleRuns.progress(rule.runId);
      if (progress && progress.state !== 'ended') return openView(rule, progress, stream);
      const run = await runs.find(rule.runId);
      if (!run?.ended) return run && queuedView(rule);
      const { status, error } = await runs.wait(rule.runId);
      const ending = { status, error, count: progress?.ledger?.count ?? 0 };
      await store.update(rule, { ending });
      return endedView(rule, ending);
    },

    async clear(rule) {
      const progress = await ruleRuns.progress(rule.runId);
      // A run that has left Redis has ended, so all of it is cleared.
      const clearedSeq = progress?.seq ?? LAST_SEQ;
      await store.update(rule, { clearedSeq, clearedCount: progress?.ledger?.count ?? 0 });
    },

    async delete(rule) {
      await runs.stop(rule.runId);
      await store.delete(rule.id);
    },
  };
}
