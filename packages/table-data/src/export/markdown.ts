/** Text that Markdown shows as it is, on one line, inside a table or out of it. */
export function escapeMarkdown(text: string): string {
  return text
    .replace(/[\\`*[\]<>|~&$#!]|(?<![\p{L}\p{N}])_|_(?![\p{L}\p{N}])/gu, '\\$&')
    .replace(/\r\n?|\n/g, '<br>');
}

/** A fenced block whose fence is longer than any run of backticks in the text. */
export function markdownCodeBlock(text: string, language = ''): string {
  const longest = (text.match(/`+/g) ?? []).reduce((most, run) => Math.max(most, run.length), 2);
  const fence = '`'.repeat(longest + 1);
  return `${fence}${language}\n${text.trimEnd()}\n${fence}\n`;
}
