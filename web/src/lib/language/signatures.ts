import { type EditorState, type Extension, Facet, StateField } from '@codemirror/state';
import { EditorView, showTooltip, type Tooltip } from '@codemirror/view';
import type { Flink } from '@streamfiddle/core/fiddles';
import {
  type BuiltInFunction,
  codeTokens,
  dialectOf,
  FUNCTIONS,
  openingIndex,
  signatureOf,
  type Token,
} from '@streamfiddle/sql';

type CurrentFlink = () => Flink | undefined;
const currentFlink = Facet.define<CurrentFlink>();

function describe(known: BuiltInFunction, { from }: Token): Tooltip {
  return {
    pos: from,
    above: true,
    create({ state }) {
      const flink = state.facet(currentFlink)[0]?.();
      const absent = dialectOf(flink).lacksFunctions.has(known.name);
      const dom = document.createElement('div');
      dom.className = 'cm-signature';
      dom.appendChild(document.createElement('div')).textContent = signatureOf(known);
      dom.appendChild(document.createElement('p')).textContent = absent
        ? `Flink ${flink ?? ''} does not have this function.`
        : known.summary;
      return { dom };
    },
  };
}

function tooltipForCall(tokens: Token[], index: number): Tooltip | null {
  const name = tokens[index];
  const known = name && tokens[index + 1]?.text === '(' && FUNCTIONS.get(name.text.toUpperCase());
  return known ? describe(known, name) : null;
}

/** For the innermost call around the cursor, if it opened on the cursor's line. */
function callBeingTyped({ doc, selection }: EditorState): Tooltip | null {
  const { head } = selection.main;
  const tokens = codeTokens(doc.sliceString(0, head));
  const tooltip = tooltipForCall(tokens, openingIndex(tokens, tokens.length) - 1);
  return tooltip && tooltip.pos >= doc.lineAt(head).from ? tooltip : null;
}

const whileTyping = StateField.define<Tooltip | null>({
  create: () => null,
  update(shown, transaction) {
    const typed = ['input.type', 'input.complete', 'delete'].some((event) =>
      transaction.isUserEvent(event),
    );
    if (!typed) return transaction.docChanged || transaction.selection ? null : shown;
    const next = callBeingTyped(transaction.state);
    // The same tooltip stays up without being drawn again.
    return next?.pos === shown?.pos ? shown : next;
  },
  provide: (field) => showTooltip.from(field),
});

const theme = EditorView.baseTheme({
  '.cm-signature': {
    maxWidth: '32rem',
    padding: '0.375rem 0.625rem',
    fontFamily: 'var(--font-mono)',
    pointerEvents: 'none',
  },
  '.cm-signature p': {
    margin: '0.125rem 0 0',
    color: 'var(--text-muted)',
    fontFamily: 'var(--font-ui)',
  },
  '&:not(.cm-focused) .cm-tooltip.cm-signature': { display: 'none' },
});

/** Shows how a built-in function is called, while its arguments are typed. */
export function signatures(flink: CurrentFlink): Extension {
  return [currentFlink.of(flink), whileTyping, theme];
}
