import type { Extension } from '@codemirror/state';
import { EditorView, hoverTooltip } from '@codemirror/view';
import { choiceOf, type Flink, type Panel } from '@streamfiddle/core/fiddles';
import type { Column } from '@streamfiddle/core/tables';
import type { Workspace } from '$lib/workspace/workspace.svelte';
import { knownTables } from './known-tables';
import { meaningAt, type WordMeaning } from './word-meaning';

function draw({ title, summary, link }: WordMeaning, flink: Flink): HTMLElement {
  const dom = document.createElement('div');
  dom.className = 'cm-meaning';
  dom.appendChild(document.createElement('code')).textContent = title;
  dom.appendChild(document.createElement('p')).textContent = summary;
  if (link !== undefined) {
    const anchor = dom.appendChild(document.createElement('a'));
    Object.assign(anchor, { href: link, target: '_blank', rel: 'noreferrer' });
    anchor.textContent = `Flink ${flink} docs`;
  }
  return dom;
}

function resultColumnsAt({ run, stale }: Workspace, panel: Panel, position: number): Column[] {
  const result = run?.state.results.find(
    ({ sink, statement }) =>
      sink === null &&
      statement.panel === panel &&
      statement.from <= position &&
      position < statement.to,
  );
  return result && !stale ? result.columns : [];
}

const theme = EditorView.baseTheme({
  '.cm-meaning': {
    display: 'grid',
    justifyItems: 'start',
    gap: '0.1875rem',
    maxWidth: 'min(28rem, 90vw)',
    padding: '0.5rem 0.75rem',
    fontFamily: 'var(--font-ui)',
  },
  '.cm-meaning code': { padding: '0', background: 'none', fontFamily: 'var(--font-mono)' },
  '.cm-meaning p': { maxHeight: '8rem', margin: '0', overflow: 'auto', color: 'var(--text-muted)' },
  '.cm-meaning a': { fontSize: 'var(--text-xs)' },
});

/** Says what the function, keyword, option, table or column under the pointer is. */
export function meaningOnHover(workspace: Workspace, panel: Panel): Extension {
  const tooltip = hoverTooltip(
    ({ state }, position, side) => {
      const at = side < 0 ? position - 1 : position;
      const flink = choiceOf(workspace.fiddle, 'flink');
      const meaning = meaningAt(state.doc.toString(), at, {
        tables: knownTables(workspace.fiddle, workspace.tables),
        resultColumns: resultColumnsAt(workspace, panel, at),
        flink,
      });
      if (!meaning) return null;
      const { from: pos, to: end } = meaning;
      return { pos, end, above: true, create: () => ({ dom: draw(meaning, flink) }) };
    },
    // Keywords are everywhere, so a pointer that only passes over them opens nothing.
    { hoverTime: 500, hideOnChange: true },
  );
  return [tooltip, theme];
}
