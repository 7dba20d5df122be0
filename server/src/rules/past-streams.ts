import type { PastStream } from '@streamfiddle/core/rules';
import type {
  LiveStreams,
  RuleHistory,
  RuleRuns,
  RuleStore,
  StoredPastStream,
} from '@streamfiddle/db/rules';
import { Refusal } from '../http/refusal';
import { newId } from '../http/tokens';
import type { Runs } from '../runs/runs';
import type { Drafts } from './drafts';
import type { FlowingStream } from './room-streams';

/** Each holds its rules' logs in Redis. */
const PAST_STREAMS_KEPT = 3;

/** The streams that restarts have replaced. Call all but `list` under the lock of the room's rules. */
export interface PastStreams {
  /** Newest first. */
  list(roomId: string): Promise<PastStream[]>;
  /** Keeps the rules and their alerts of a stream that is about to be replaced. */
  keep(stream: FlowingStream): Promise<void>;
  /** Puts back its events, rules and alerts. The stream that it replaces is kept in turn. */
  restore(roomId: string, id: string, by: string | undefined): Promise<void>;
}

export interface PastStreamsParts {
  store: RuleStore;
  history: RuleHistory;
  live: LiveStreams;
  ruleRuns: RuleRuns;
  runs: Runs;
  drafts: Drafts;
}

export function createPastStreams(parts: PastStreamsParts): PastStreams {
  const { store, history, live, ruleRuns, runs, drafts } = parts;

  // A rule's run must end for those who read it, so what is kept is a paused copy of it.
  async function save({ settings, state: { epoch } }: FlowingStream): Promise<void> {
    const { roomId } = settings;
    const rules = await Promise.all(
      (await store.list(roomId)).map(async (rule) => {
        const runId = newId();
        return (await ruleRuns.setAside(rule.runId, runId)) ? { ...rule, runId } : rule;
      }),
    );
    await history.savePastStream({ epoch, roomId, endedAt: Date.now(), settings, rules });
  }

  async function forget({ roomId, epoch, rules }: StoredPastStream): Promise<void> {
    await history.deletePastStream(epoch);
    await live.forget(roomId, epoch);
    await Promise.all(rules.map(({ runId }) => ruleRuns.forget(runId)));
  }

  async function trim(roomId: string): Promise<void> {
    await Promise.all((await history.pastStreams(roomId)).slice(PAST_STREAMS_KEPT).map(forget));
  }

  return {
    async list(roomId) {
      const found = await Promise.all(
        (await history.pastStreams(roomId)).map(async ({ epoch, endedAt, settings, rules }) => {
          const state = await live.past(roomId, epoch);
          const names = rules.map(({ name }) => name);
          return state
            ? [{ id: epoch, table: settings.table, endedAt, rules: names, ...state }]
            : [];
        }),
      );
      return found.flat();
    },

    async keep(stream) {
      await save(stream);
      await trim(stream.settings.roomId);
    },

    async restore(roomId, id, by) {
      const [settings, state, current, pasts] = await Promise.all([
        store.findStream(roomId),
        live.wake(roomId),
        store.list(roomId),
        history.pastStreams(roomId),
      ]);
      if (state?.epoch === id) return;
      const past = pasts.find(({ epoch }) => epoch === id);
      const gone = new Refusal(404, 'NOT_FOUND', 'That stream is no longer kept.');
      if (!past || !settings || !(await live.past(roomId, id))) throw gone;

      if (state) await save({ settings, state });
      const displaced = current.filter(
        (rule) => !past.rules.some(({ id, sql }) => id === rule.id && sql === rule.sql),
      );
      await history.addDeletedRules(roomId, displaced);
      const added = current.filter((rule) => !past.rules.some(({ id }) => id === rule.id));
      await drafts.remove(roomId, added, (unsaved) => history.addDeletedRules(roomId, unsaved));

      if (!(await live.restore(roomId, id))) throw gone;
      const replaced = state?.epoch ?? null;
      const restart = { at: Date.now(), by: by ?? null, reason: 'restored', replaced } as const;
      await Promise.all(past.rules.map(({ runId }) => ruleRuns.takeUp(runId, roomId)));
      await store.replaceAll({ ...past.settings, restart }, past.rules);
      await Promise.all(current.map(({ runId }) => runs.stop(runId)));
      await history.deletePastStream(id);
      await trim(roomId);
    },
  };
}
