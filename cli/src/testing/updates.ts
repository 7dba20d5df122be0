import { updateTestFile, type NewRows } from '@streamfiddle/test-files/format';
import { writeFileSync } from 'node:fs';
import { decodeText, encodeLike } from '../running/input-files';
import { messageOf } from '../terminal/problem';
import type { Finding, Outcome } from './outcome';
import { stampOf, type Suite } from './suite';

type Update = NonNullable<Finding['update']>;

function targetOf(
  suite: Suite,
  { expectation: { source, path } }: Pick<Update, 'expectation'>,
): string {
  return source && 'file' in source ? suite.pathOf(source) : JSON.stringify([suite.file, path]);
}

/** Rows can be written only where every test that reads them, on every version, wants the same. */
function isAgreed(update: Update, suite: Suite, outcomes: readonly Outcome[]): boolean {
  const target = targetOf(suite, update);
  return outcomes.every(({ trial, findings }) =>
    trial.test.expect
      .filter((expectation) => targetOf(trial.suite, { expectation }) === target)
      .every((expectation) =>
        findings.some(
          (it) => it.update?.expectation === expectation && it.update.csv === update.csv,
        ),
      ),
  );
}

function leave(findings: readonly Finding[], why: string): void {
  for (const finding of findings) {
    finding.update = undefined;
    finding.details.push('', `Not updated. ${why}`);
  }
}

function updateSuite(suite: Suite, findings: Finding[]): void {
  const save = (those: Finding[], path: string, before: Buffer, text: () => string): void => {
    try {
      const bytes = encodeLike(before, text());
      if (stampOf(path) !== suite.stamps.get(path))
        leave(those, `${path} has changed since it was read.`);
      else writeFileSync(path, bytes);
    } catch (error) {
      leave(those, messageOf(error));
    }
  };
  const targets = new Map<string, { update: Update; those: Finding[] }>();
  for (const finding of findings) {
    const update = finding.update as Update;
    const target = targetOf(suite, update);
    targets.set(target, { update, those: [...(targets.get(target)?.those ?? []), finding] });
  }
  const inline = new Map<NewRows, Finding[]>();
  for (const { update, those } of targets.values()) {
    const { source, path } = update.expectation;
    if (!source || 'text' in source) inline.set({ path, csv: update.csv }, those);
    else if (/\.(jsonl?|ndjson|tsv)$/i.test(source.file))
      leave(those, 'Only a CSV file is rewritten.');
    else save(those, suite.pathOf(source), suite.bytesOf(source), () => update.csv);
  }
  if (inline.size === 0) return;
  save([...inline.values()].flat(), suite.file, suite.bytes, () => {
    const { updated, refused } = updateTestFile(suite.file, decodeText(suite.file, suite.bytes), [
      ...inline.keys(),
    ]);
    for (const [rows, { message }] of refused) leave(inline.get(rows) ?? [], message);
    return updated;
  });
}

/** Writes what the runs gave in place of the expectations that did not hold, and says so in the outcomes. */
export function applyUpdates(outcomes: readonly Outcome[]): void {
  const bySuite = new Map<Suite, Finding[]>();
  const disputed: Finding[] = [];
  for (const { trial, findings } of outcomes) {
    for (const finding of findings) {
      if (!finding.update) continue;
      if (!isAgreed(finding.update, trial.suite, outcomes)) disputed.push(finding);
      else bySuite.set(trial.suite, [...(bySuite.get(trial.suite) ?? []), finding]);
    }
  }
  leave(disputed, 'Another version of Flink, or another test, gives other rows for it.');
  for (const [suite, findings] of bySuite) updateSuite(suite, findings);
  for (const outcome of outcomes) {
    if (outcome.status === 'failed' && outcome.findings.every(({ update }) => update))
      outcome.status = 'updated';
  }
}
