import createMarkdown, { type MarkdownIt, type Token } from 'markdown-it';

const SAFE_LINK = /^(https?:\/\/|mailto:|#|\/(?![/\\]))/i;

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
  return markdown;
}

const prose = createProse();

export function parseProse(markdown: string): Token[] {
  return prose.parse(markdown, {});
}

export function renderTokens(tokens: Token[]): string {
  return prose.renderer.render(tokens, prose.options, {});
}

export function renderProse(markdown: string): string {
  return prose.render(markdown);
}
