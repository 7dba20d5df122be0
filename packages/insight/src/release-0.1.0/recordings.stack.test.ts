import { RunState } from '@streamfiddle/core/runs';
import { apiClient } from '@streamfiddle/testing';
import { readFileSync } from 'node:fs';
import { gunzipSync } from 'node:zlib';
import { test } from 'vitest';
import { lineageOf } from '../lineage';
import { readPlan } from '../plan';
import { buildTimeline } from '../timeline';
import { withRecordedFacts } from './index';

/** Requests, each with the lines of the log that release 0.1.0 wrote for it. */
const recordings = JSON.parse(
  gunzipSync(readFileSync(new URL('recordings.json.gz', import.meta.url))),
);

function shown(events) {
  const state = new RunState();
  for (const event of events) state.apply(event);
  const { operators, mode, advice } = state.jobs.at(-1);
  const { trace, results } = state;
  const timeline =
    trace &&
    buildTimeline({
      ...trace,
      operators,
      changelog: results[trace.result].changelog,
      lineage: lineageOf(state),
    });
  return {
    mode,
    advice,
    plan: readPlan(operators, mode).map(({ title, state, kinds, warning }) => ({
      title,
      state,
      kinds,
      warning,
    })),
    timeSources: trace?.inputs.map(({ timeSource }) => timeSource),
    timeline: timeline && {
      windows: timeline.windows,
      held: timeline.held,
      timing: timeline.timing,
    },
  };
}

test.concurrent.for(recordings)(
  '0.1.0 shows what a new run does for $request.query',
  async ({ request, lines }, { expect }) => {
    // Pages of three lines put each EXPLAIN on a later page than its job.
    const pageAfter = async (seq) => lines.slice(seq, seq + 3);
    const events = [];
    while (events.length < lines.length) {
      const page = await withRecordedFacts(await pageAfter(events.length), pageAfter);
      events.push(...page.map((line) => JSON.parse(line)));
    }
    const api = apiClient();
    // That release had no other version.
    const today = await api.events((await api.startRun({ ...request, flink: '2.3' })).id);
    expect(shown(events)).toEqual(shown(today));
    const current = today.map((event) => JSON.stringify(event));
    expect(await withRecordedFacts(current, pageAfter)).toEqual(current);
  },
);
