import { RunState } from '@streamfiddle/core/runs';

/**
 * Copies a fold that changes in place, for views that notice change by identity. Parts that have
 * not changed since `previous` are shared with it, so their views do no work.
 */
export function snapshot(live: RunState, previous: RunState): RunState {
  const copy = Object.assign(new RunState(), live);
  copy.notices = [...live.notices];
  copy.jobs = live.jobs.map((job) => ({ ...job }));
  const upstreamSteps = ({ upstream }: RunState): string =>
    upstream.map(({ steps }) => steps.length).join();
  copy.upstream =
    upstreamSteps(live) === upstreamSteps(previous) &&
    live.upstream[0]?.inputs === previous.upstream[0]?.inputs
      ? previous.upstream
      : live.upstream.map((trace) => ({ ...trace, steps: [...trace.steps] }));
  copy.results = live.results.map((result, index) => {
    const before = previous.results[index];
    const same =
      before?.table === result.table && before.changelog.at(-1) === result.changelog.at(-1);
    return same ? before : { ...result, changelog: [...result.changelog] };
  });
  if (live.trace) {
    const { inputs, open, steps } = live.trace;
    const before = previous.trace;
    const same =
      before?.inputs === inputs && before.open === open && before.steps.length === steps.length;
    copy.trace = same ? before : { ...live.trace, steps: [...steps] };
  }
  return copy;
}
