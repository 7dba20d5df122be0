import {
  defineLanguageFacet,
  type IndentContext,
  indentService,
  Language,
  languageDataProp,
} from '@codemirror/language';
import type { Extension } from '@codemirror/state';
import { type Input, NodeSet, NodeType, Parser, type PartialParse, Tree } from '@lezer/common';
import { codeTokens, openingIndex, tokenize, type TokenKind } from '@streamfiddle/sql';

const languageData = defineLanguageFacet({
  commentTokens: { line: '--', block: { open: '/*', close: '*/' } },
  closeBrackets: { brackets: ['(', '[', "'", '`'], before: ')],;' },
  indentOnInput: /^\s*\)$/,
});

const TOKEN_KINDS: TokenKind[] = [
  'word',
  'quotedName',
  'string',
  'number',
  'symbol',
  'hint',
  'comment',
  'setting',
  'invalid',
];
const NODE_NAMES = ['Script', ...TOKEN_KINDS];
const nodeSet = new NodeSet(
  NODE_NAMES.map((name, id) => NodeType.define({ id, name, top: id === 0 })),
).extend(languageDataProp.add({ Script: languageData }));

/** Makes a flat tree of tokens. A panel is short enough to be read whole at each change. */
class TokenParser extends Parser {
  createParse(input: Input): PartialParse {
    return {
      parsedPos: input.length,
      stoppedAt: null,
      stopAt: () => undefined,
      advance: () => {
        const buffer = tokenize(input.read(0, input.length)).flatMap(({ kind, from, to }) => {
          const id = NODE_NAMES.indexOf(kind);
          // Lezer's layout for a node without children.
          return [id, from, to, 4];
        });
        return Tree.build({ buffer, nodeSet, topID: 0, length: input.length });
      },
    };
  }
}

/** One step in after an open bracket or a lone SELECT, out at a closing one, none after a statement. */
function indentation(context: IndentContext, position: number): number | null {
  const tokens = codeTokens(context.state.sliceDoc(0, position));
  const last = tokens.at(-1);
  if (!last || last.text === ';') return 0;
  const bracket = tokens[openingIndex(tokens, tokens.length)];
  if (bracket && context.textAfterPos(position).trimStart().startsWith(')')) {
    return context.lineIndent(bracket.from, -1);
  }
  const opens = last === bracket || last.text.toUpperCase() === 'SELECT';
  return context.lineIndent(last.from, -1) + (opens ? context.unit : 0);
}

const language = new Language(languageData, new TokenParser(), [], 'flink-sql');

/** Brackets, indentation and comment marks, from the tokens that Flink's lexer sees. */
export function flinkSql(): Extension {
  return [language, indentService.of(indentation)];
}
