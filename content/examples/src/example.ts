import type { FiddleInput, Mode } from '@streamfiddle/core/fiddles';
import type { LiveSetup } from '@streamfiddle/core/rules';

/** In the order of the menu. */
export const GROUPS = [
  'Basics',
  'Windows',
  'Time and watermarks',
  'Joins and patterns',
  'Connectors and sinks',
  'Live rules',
] as const;

export interface Example extends FiddleInput {
  /** Part of the example's link, `/?example=<id>`, so it never changes. */
  id: string;
  title: string;
  group: (typeof GROUPS)[number];
  /** What to watch for, in a sentence. Backticks mark code. */
  watch: string;
  mode?: Mode;
  /** The result tab that shows it best; by default the table. */
  view?: 'table' | 'changelog' | 'timeline' | 'chart' | 'plan';
  /** A room made from this example opens with its stream flowing and its rules running. */
  live?: LiveSetup;
}
