import { CHOICE_NAMES, choicesSchema, modeInputSchema } from '@streamfiddle/core/fiddles';
import { isMap, isScalar, LineCounter, parseDocument } from 'yaml';
import { z } from 'zod';
import { comparisonSchema } from '../exercises/exercise';
import { resultViewSchema, type Page } from './lesson';
import type { Block, Report } from './sections';

const settingsSchema = z.object({
  mode: modeInputSchema.default('streaming'),
  keepOpen: z.boolean().default(false),
  ...choicesSchema.shape,
  view: resultViewSchema.nullable().default(null),
  fails: z.boolean().default(false),
  compare: comparisonSchema.default('table'),
  ordered: z.boolean().default(false),
  editableSchema: z.boolean().default(false),
  event: z.int().positive().nullable().default(null),
});
export type Settings = z.output<typeof settingsSchema>;

const KEYS: Record<Page['kind'], (keyof Settings)[]> = {
  text: [],
  fiddle: ['mode', 'keepOpen', 'view', 'fails', ...CHOICE_NAMES],
  exercise: ['mode', 'keepOpen', 'view', 'compare', 'ordered', 'editableSchema', ...CHOICE_NAMES],
  prediction: ['keepOpen', 'view', 'event', 'clock', 'flink'],
};

/** Reports each bad setting at its own line, and gives it its default. */
export function readSettings(
  block: Block | undefined,
  kind: Page['kind'],
  report: Report,
): Settings {
  const values: Record<string, unknown> = {};
  if (!block) return settingsSchema.parse(values);

  const lineCounter = new LineCounter();
  const lineAt = (offset = 0): number => block.line + lineCounter.linePos(offset).line - 1;
  const { contents, errors } = parseDocument(block.text, { lineCounter, prettyErrors: false });
  if (errors[0]) {
    report(lineAt(errors[0].pos[0]), `The settings are not valid YAML: ${errors[0].message}.`);
  } else if (isMap(contents)) {
    for (const { key, value } of contents.items) {
      const line = lineAt(key.range[0]);
      const name = KEYS[kind].find((known) => known === String(key));
      if (!name) {
        const known = KEYS[kind].join(', ') || 'none';
        report(line, `"${String(key)}" is not a setting of this page. Its settings are: ${known}.`);
        continue;
      }
      // To YAML, 1.20 is the number 1.2.
      const given = isScalar(value) ? (name === 'flink' ? value.source : value.value) : value;
      const parsed = settingsSchema.shape[name].safeParse(given);
      if (parsed.success) values[name] = parsed.data;
      else report(line, `${name}: ${parsed.error.issues[0]?.message ?? 'Invalid value'}.`);
    }
  } else if (contents) {
    report(block.line, 'Write each setting on its own line, such as "mode: batch".');
  }
  return settingsSchema.parse(values);
}
