import type { Fiddle, Mode, Panel } from '@streamfiddle/core/fiddles';
import type { Fix } from '@streamfiddle/core/runs';
import { quoteString, setModeEdits, type Token } from '@streamfiddle/sql';
import type { Advice } from './diagnosis';
import type { PanelDeclaration, Scene } from './scene';

export type Edit = Fix['edits'][number];

interface InPanel {
  panel: Panel;
}

/** Replaces everything from the first token to the last. */
export function replace({ panel }: InPanel, tokens: readonly Token[], insert: string): Edit {
  return { panel, from: tokens[0]?.from ?? 0, to: tokens.at(-1)?.to ?? 0, insert };
}

export function insertAfter({ panel }: InPanel, tokens: readonly Token[], insert: string): Edit {
  const at = tokens.at(-1)?.to ?? 0;
  return { panel, from: at, to: at, insert };
}

export function insertBefore({ panel }: InPanel, tokens: readonly Token[], insert: string): Edit {
  const at = tokens[0]?.from ?? 0;
  return { panel, from: at, to: at, insert };
}

/** In order and with none touching another, so that it does not matter how they are applied. */
export function mergeEdits(edits: readonly Edit[]): Edit[] {
  const merged: Edit[] = [];
  for (const edit of edits.toSorted((a, b) => b.panel.localeCompare(a.panel) || a.from - b.from)) {
    const last = merged.at(-1);
    if (last?.panel === edit.panel && last.to === edit.from) {
      merged[merged.length - 1] = { ...last, to: edit.to, insert: last.insert + edit.insert };
    } else merged.push(edit);
  }
  return merged;
}

const WORD_PART = /[\p{L}\p{N}_$]/u;

/** Adds the spaces without which `a&&b` would become `aANDb`. */
export function keepWordsApart(fiddle: Fiddle, edit: Edit): Edit {
  const { panel, from, to, insert } = edit;
  const [before = '', after = ''] = [fiddle[panel][from - 1], fiddle[panel][to]];
  const gap = (left = '', right = ''): string =>
    WORD_PART.test(left) && WORD_PART.test(right) ? ' ' : '';
  if (insert !== '') {
    return { ...edit, insert: gap(before, insert[0]) + insert + gap(insert.at(-1), after) };
  }
  // What cannot be seen did not part two words for its author.
  const visible = /[!-~]/.test(fiddle[panel].slice(from, to));
  return visible ? { ...edit, insert: gap(before, after) } : edit;
}

/** Advice to write these tokens of the failed statement another way. */
export function rewrite(scene: Scene, place: Token[], text: string, hint: string): Advice {
  const label = text.length <= 40 && !text.includes('\n') ? `Change to ${text}` : 'Rewrite it';
  return { hint, place, fix: { label, edits: [replace(scene, place, text)] } };
}

/** A line break and the indentation of the token's line if the token begins it, else a space. */
export function gapBefore(text: string, token: Token | undefined): string {
  const before = text.slice(0, token?.from ?? 0);
  const indentation = before.slice(before.lastIndexOf('\n') + 1);
  return before.includes('\n') && indentation.trim() === '' ? `\n${indentation}` : ' ';
}

/** Adds items after the last of a list, laid out as that one is and past its comment. */
function appendItems(text: string, list: InPanel, last: Token[], items: string[]): Edit {
  const gap = gapBefore(text, last[0]);
  const edit = insertAfter(list, last, '');
  const comment = gap === ' ' ? '' : (/^[ \t]*--.*/.exec(text.slice(edit.to))?.[0] ?? '');
  return {
    ...edit,
    to: edit.to + comment.length,
    insert: `,${comment}${gap}${items.join(`,${gap}`)}`,
  };
}

/** Adds a watermark, a key or a column to a table that lists its columns. */
export function addElement(scene: Scene, table: PanelDeclaration, element: string): Edit[] {
  const last = table.elements.at(-1);
  return last ? [appendItems(scene.fiddle[table.panel], table, last, [element])] : [];
}

/** Sets options of a table that already has some. */
export function setOptions(
  scene: Scene,
  table: PanelDeclaration,
  options: Record<string, string>,
): Edit[] {
  const edits: Edit[] = [];
  const added: string[] = [];
  for (const [key, value] of Object.entries(options)) {
    const option = table.options.get(key);
    if (option) edits.push(replace(table, [option.value], quoteString(value)));
    else added.push(`${quoteString(key)} = ${quoteString(value)}`);
  }
  const last = [...table.options.values()].at(-1);
  if (!last || added.length === 0) return edits;
  return [...edits, appendItems(scene.fiddle[table.panel], table, [last.key, last.value], added)];
}

/** Also rewrites any SET of the mode, which would override the switch. */
export function switchMode({ fiddle }: Scene, mode: Mode): Fix {
  const edits = (['schema', 'query'] as const).flatMap((panel) =>
    setModeEdits(fiddle[panel], mode).map((edit) => ({ panel, ...edit })),
  );
  return { label: `Switch to ${mode} mode`, edits, mode };
}
