import {
  defineLanguageFacet,
  type IndentContext,
  indentService,
  Language,
  languageDataProp,
} from '@codemirror/language';
import type { Extension } from '@codemirror/state';
import { type Input, NodeSet, NodeType, Parser, type PartialParse, Tree } from '@lezer/common';
import { styleTags, type Tag, tags } from '@lezer/highlight';
import { codeTokens, openingIndex, tokenize } from '@streamfiddle/core/sql';
import { type TokenStyle, tokenStyle } from './token-style';

const TAGS: Record<TokenStyle, Tag> = {
  keyword: tags.keyword,
  type: tags.typeName,
  function: tags.standard(tags.name),
  boolean: tags.bool,
  null: tags.null,
  name: tags.name,
  quotedName: tags.special(tags.name),
  string: tags.string,
  number: tags.number,
  operator: tags.operator,
  punctuation: tags.punctuation,
  comment: tags.comment,
  hint: tags.meta,
  invalid: tags.invalid,
};

const languageData = defineLanguageFacet({
  commentTokens: { line: '--', block: { open: '/*', close: '*/' } },
  closeBrackets: { brackets: ['(', '[', "'", '`'], before: ')],;' },
  indentOnInput: /^\s*\)$/,
});

const NODE_NAMES = ['Script', ...Object.keys(TAGS)];
const nodeSet = new NodeSet(
  NODE_NAMES.map((name, id) => NodeType.define({ id, name, top: id === 0 })),
).extend(styleTags(TAGS), languageDataProp.add({ Script: languageData }));

/** Makes a flat tree of tokens. A panel is short enough to be read whole at each change. */
class TokenParser extends Parser {
  createParse(input: Input): PartialParse {
    return {
      parsedPos: input.length,
      stoppedAt: null,
      stopAt: () => undefined,
      advance: () => {
        const tokens = tokenize(input.read(0, input.length));
        const buffer = tokens.flatMap((token, index) => {
          const id = NODE_NAMES.indexOf(tokenStyle(token, index, tokens));
          // Lezer's layout for a node without children.
          return [id, token.from, token.to, 4];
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

/** Highlighting, indentation and comment marks, from the tokens that Flink's lexer sees. */
export function flinkSql(): Extension {
  return [language, indentService.of(indentation)];
}
