import { expect, test } from 'vitest';
import { renderProse } from './prose';
import { readLesson, readStoredLesson } from './read-lesson';

const file = (body) => ({ markdown: `# Title\n\n## Page\n\n${body}`, file: 'lesson.md' });
const tableOf = (row) => `${'|a'.repeat(250)}|\n${'|-'.repeat(250)}|\n${`${row}\n`.repeat(250)}\n`;

test.each([
  ['tables with short rows', tableOf('a').repeat(20)],
  [
    'a long address used by reference',
    `[a]: https://a.b/${'c'.repeat(9000)}\n\n${'[a] '.repeat(900)}`,
  ],
])('%s are reported, and stay in proportion where they were stored', (_, text) => {
  expect(readLesson(file(text)).problems).toMatchObject([{ message: /many times its size/ }]);
  const [page] = readStoredLesson(file(text)).lesson.pages;
  expect(page.html.length).toBeLessThan(2 * text.length);
  expect(renderProse(text)).toBe(page.html);
});

test('a table that is written out is one, however dense, and so is a link by reference', () => {
  expect(renderProse(tableOf('|'.repeat(251))).match(/<td>/g)).toHaveLength(250 * 250);
  expect(renderProse('[a]: https://a.b/\n\n[a]')).toContain('href="https://a.b/"');
});

test('data counts on every page that takes it over, and a stored lesson opens all the same', () => {
  const data = `\`\`\`csv data t\n${'1\n'.repeat(250_000)}\`\`\`\n`;
  const pages = (count) =>
    Array.from({ length: count }, (_, n) => `## ${n}\n\`\`\`sql query\nTABLE t\n\`\`\`\n`).join('');
  expect(readLesson(file(data + pages(19))).problems).toEqual([]);
  expect(readLesson(file(data + pages(21))).problems[0].message).toContain('10,000,000');
  expect(readStoredLesson(file(data + pages(21))).lesson.pages).toHaveLength(22);
});
