import type { Extension } from '@codemirror/state';
import { EditorView } from '@codemirror/view';

const control = {
  border: '1px solid var(--border-strong)',
  borderRadius: 'var(--radius)',
  background: 'var(--bg)',
  fontSize: 'var(--text-xs)',
};

/** Every colour is a token, so the editor follows the page's theme. */
export const editorTheme: Extension = EditorView.theme({
  '&': { height: '100%', fontSize: 'var(--text-sm)' },
  '&.cm-focused': { outline: 'none' },
  '.cm-scroller': { fontFamily: 'var(--font-mono)', lineHeight: '1.25rem' },
  '.cm-content': { padding: '0.5rem 0 2.5rem', caretColor: 'var(--text)' },
  // The rest of a wrapped line hangs in, so that it does not read as a new one.
  '.cm-line': { padding: '0 0.75rem 0 calc(0.25rem + 4ch)', textIndent: '-4ch' },
  '.cm-line *': { textIndent: '0' },
  '.cm-cursor, .cm-dropCursor': { borderLeft: '2px solid var(--accent-text)' },
  '.cm-placeholder': { color: 'var(--syntax-comment)' },
  '.cm-gutters': { border: 'none', background: 'var(--bg)', color: 'var(--syntax-comment)' },
  '.cm-lineNumbers .cm-gutterElement': {
    minWidth: '2.5rem',
    padding: '0 0.625rem 0 0.25rem',
    fontSize: 'var(--text-xs)',
  },
  '.cm-activeLine, .cm-activeLineGutter': { background: 'none' },
  '&.cm-focused .cm-activeLine': { background: 'color-mix(in srgb, var(--text) 3%, transparent)' },
  '&.cm-focused .cm-activeLineGutter': { color: 'var(--text)' },
  '.cm-selectionBackground, &.cm-focused > .cm-scroller > .cm-selectionLayer .cm-selectionBackground':
    { background: 'var(--selection)' },
  '&.cm-focused .cm-matchingBracket': { borderRadius: '2px', background: 'var(--bg-active)' },
  '&.cm-focused .cm-nonmatchingBracket': { background: 'var(--danger-soft)' },
  '.cm-searchMatch, .cm-snippetField': { background: 'var(--warning-soft)' },
  '.cm-searchMatch-selected': { outline: '1px solid var(--warning)' },
  '.cm-problem': {
    background: 'var(--danger-soft)',
    textDecoration: 'underline wavy var(--danger) 1px',
    textDecorationSkipInk: 'none',
    textUnderlineOffset: '0.2em',
  },

  '.cm-panels': { zIndex: '2', background: 'var(--bg-subtle)', color: 'var(--text)' },
  '.cm-panels-top': { borderBottom: '1px solid var(--border)' },
  '.cm-textfield, .cm-button': control,
  '.cm-tooltip': {
    border: '1px solid var(--border-strong)',
    borderRadius: 'var(--radius)',
    background: 'var(--bg-raised)',
    boxShadow: 'var(--shadow)',
    color: 'var(--text)',
  },
  '.cm-tooltip.cm-tooltip-autocomplete > ul': {
    padding: '0.25rem',
    fontFamily: 'var(--font-mono)',
  },
  '.cm-tooltip.cm-tooltip-autocomplete > ul > li': {
    padding: '0.1875rem 0.5rem',
    borderRadius: '0.25rem',
  },
  '.cm-tooltip-autocomplete ul li[aria-selected]': {
    background: 'var(--accent-soft)',
    color: 'var(--text)',
  },
  '.cm-completionMatchedText': { color: 'var(--accent-text)', textDecoration: 'none' },
  '.cm-completionDetail': { marginLeft: '1em', color: 'var(--text-muted)', fontStyle: 'normal' },
  '.cm-tooltip.cm-completionInfo': { padding: '0.5rem 0.75rem', fontFamily: 'var(--font-ui)' },
});
