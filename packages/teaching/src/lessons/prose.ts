import createMarkdown, { type MarkdownIt, type Token } from 'markdown-it';

const SAFE_LINK = /^(https?:\/\/|mailto:|#|\/(?![/\\]))/i;

/** Written out, a table's cell takes a character and makes three tokens, and nothing makes more. */
const TOKENS_PER_CHARACTER = 4;
const ADDRESS_CHARACTERS_PER_CHARACTER = 20;
const SPARE = 1000;

class Swollen extends Error {}

/**
 * Markdown that cannot run or fetch anything: HTML stays text, links lead only to web pages and
 * mail, and a picture becomes a link to it.
 */
function createProse(): MarkdownIt {
  const markdown = createMarkdown({ html: false }).disable('image');
  markdown.validateLink = (url) => SAFE_LINK.test(url);
  markdown.renderer.rules.link_open = (tokens, index, options, _env, renderer) => {
    // A new tab keeps the learner's work on screen.
    tokens[index]?.attrSet('target', '_blank');
    tokens[index]?.attrSet('rel', 'noopener noreferrer');
    return renderer.renderToken(tokens, index, options);
  };
  // A table's short rows are filled with empty cells, 65,000 of them from a kilobyte.
  markdown.block.State = class extends markdown.block.State {
    override push(type: string, tag: string, nesting: -1 | 0 | 1): Token {
      if (this.tokens.length > TOKENS_PER_CHARACTER * this.src.length + SPARE) throw new Swollen();
      return super.push(type, tag, nesting);
    }
  };
  return markdown;
}

const prose = createProse();
const plainProse = createProse().disable(['table', 'reference']);

/** A link by reference repeats its address and title, however long, at each use. */
function addressCharacters(tokens: Token[]): number {
  return tokens
    .flatMap(({ children }) => children ?? [])
    .flatMap(({ attrs }) => attrs ?? [])
    .reduce((sum, [, value]) => sum + String(value).length, 0);
}

/** What would swell out of proportion to its text is read without tables and links by reference. */
export function parseProse(markdown: string, onSwollen?: () => void): Token[] {
  try {
    const tokens = prose.parse(markdown, {});
    const most = ADDRESS_CHARACTERS_PER_CHARACTER * markdown.length + SPARE;
    if (addressCharacters(tokens) <= most) return tokens;
  } catch (error) {
    if (!(error instanceof Swollen)) throw error;
  }
  onSwollen?.();
  return plainProse.parse(markdown, {});
}

export function renderTokens(tokens: Token[]): string {
  return prose.renderer.render(tokens, prose.options, {});
}

export function renderProse(markdown: string): string {
  return renderTokens(parseProse(markdown));
}
