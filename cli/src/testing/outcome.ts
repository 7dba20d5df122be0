import type { Expectation } from '@streamfiddle/test-files/format';
import type { Trial } from './suite';
import type { Focus } from './trial-runs';

/** One expectation that did not hold, or one mistake in the test. */
export interface Finding {
  /** One line, which starts with a place. */
  headline: string;
  details: string[];
  /** The run that shows it. */
  focus?: Focus;
  /** What an update would put in the expectation's place. */
  update?: { expectation: Expectation; csv: string };
}

/** All of its text is safe to print: it is masked, and has no control characters. */
export interface Outcome {
  trial: Trial;
  status: 'passed' | 'updated' | 'failed' | 'malformed';
  elapsedMs: number;
  findings: Finding[];
  /** What was assumed in reading its rows. */
  notes: string[];
}
