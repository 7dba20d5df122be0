import { type Extension, Prec, RangeSetBuilder, type Text } from '@codemirror/state';
import {
  Decoration,
  type DecorationSet,
  type EditorView,
  ViewPlugin,
  type ViewUpdate,
} from '@codemirror/view';
import { type Token, tokenize } from '@streamfiddle/sql';
import { TOKEN_COLOURS, tokenStyle } from './token-style';

// CodeMirror's own highlighter needs a syntax tree, whose code would be a tenth of the first load.

const MARKS = new Map(
  Object.entries(TOKEN_COLOURS).map(([style, colour]) => [
    style,
    Decoration.mark({ attributes: { style: `color: ${colour}` } }),
  ]),
);

/** A panel is short enough to be read whole at each change. */
function tokensOf(doc: Text): Token[] {
  return tokenize(doc.toString());
}

function colour(tokens: Token[], { viewport }: EditorView): DecorationSet {
  const marks = new RangeSetBuilder<Decoration>();
  for (const [index, token] of tokens.entries()) {
    if (token.to < viewport.from) continue;
    if (token.from > viewport.to) break;
    const mark = MARKS.get(tokenStyle(token, index, tokens));
    if (mark) marks.add(token.from, token.to, mark);
  }
  return marks.finish();
}

class Highlighter {
  decorations: DecorationSet;
  #tokens: Token[];

  constructor(view: EditorView) {
    this.#tokens = tokensOf(view.state.doc);
    this.decorations = colour(this.#tokens, view);
  }

  update({ docChanged, viewportChanged, state, view }: ViewUpdate): void {
    if (docChanged) this.#tokens = tokensOf(state.doc);
    if (docChanged || viewportChanged) this.decorations = colour(this.#tokens, view);
  }
}

/** Colours the tokens that Flink's lexer sees. Its marks lie inside all others. */
export const highlighting: Extension = Prec.high(
  ViewPlugin.fromClass(Highlighter, { decorations: ({ decorations }) => decorations }),
);
