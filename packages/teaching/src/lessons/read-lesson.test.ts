import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { exerciseSchema } from '../exercises';
import { describeProblem, readLesson, renderProse, viewLesson, writeLesson } from './index';

const read = (markdown) => readLesson({ markdown, file: 'a.md' });
const problemsOf = (...lines) => read(lines.join('\n')).problems.map(describeProblem);

const LESSON = `# Counting

How to count.

~~~sql schema
CREATE TABLE t (k STRING);
~~~

~~~csv data t
k
a
~~~

~~~csv hidden t
k
unseen
~~~

## Before we start

~~~sql
SELECT 'only an illustration';
~~~

## A \`first\` look

~~~yaml settings
mode: BATCH
view: plan
~~~

~~~sql query
TABLE t
~~~

## Exercise: Count them

Count the rows.

~~~sql solution
SELECT COUNT(*) AS secret FROM t
~~~

~~~sql wrong
SELECT 1 AS mistaken
~~~

### Hint

Use an _aggregate_.

### Explanation

Afterwards only.

## Predict: Next

What comes?

- Nothing
- \`-U[1]\` and \`+U[2]\`

~~~sql schema
CREATE TABLE other (k STRING);
~~~

~~~sql query
TABLE other
~~~
`;

describe('reading a lesson', () => {
  const { lesson } = read(LESSON);
  const [text, fiddle, exercise, prediction] = lesson.pages;

  it('makes a page of each second-level heading', () => {
    expect(lesson.pages.map(({ id, kind }) => [id, kind])).toEqual([
      ['before-we-start', 'text'],
      ['a-first-look', 'fiddle'],
      ['count-them', 'exercise'],
      ['next', 'prediction'],
    ]);
    expect(text.html).toContain('only an illustration');
    expect(fiddle).toMatchObject({
      title: 'A first look',
      view: 'plan',
      fiddle: { mode: 'batch' },
    });
    expect(exercise.hintsHtml).toEqual(['<p>Use an <em>aggregate</em>.</p>\n']);
    expect(prediction.html).toBe('<p>What comes?</p>\n');
    expect(prediction.choices.map(({ changes }) => changes)).toEqual([[], ['-U[1]', '+U[2]']]);
  });

  it('keeps tables in force until the schema no longer has them, but never settings', () => {
    expect(exercise.exercise).toMatchObject({
      mode: 'streaming',
      data: { t: 'k\na\n' },
      hiddenData: [{ t: 'k\nunseen\n' }],
    });
    expect(prediction.fiddle.data).toEqual({});
  });

  it('knows the line of each text', () => {
    const lines = LESSON.split('\n');
    expect(lines[exercise.solutionLines.query - 1]).toContain('AS secret');
    expect(lines[exercise.wrongAnswers[0].lines.query - 1]).toContain('AS mistaken');
    expect(lines[exercise.hiddenLines[0].t]).toBe('unseen');
  });

  it('reads a file saved on Windows the same', () => {
    expect(read(`\uFEFF${LESSON.replaceAll('\n', '\r\n')}`).lesson).toEqual(lesson);
  });

  it('gives learners no secret', () => {
    expect(JSON.stringify(viewLesson('id', lesson))).not.toMatch(
      /secret|unseen|mistaken|Afterwards/,
    );
  });
});

describe('problems', () => {
  it.each([
    [['Hello'], 'a.md:1: A lesson begins with its title'],
    [['# T'], 'a.md:1: A lesson needs a page'],
    [['# T', '## A', '## a!'], 'a.md:3: The page on line 2 has the same title'],
    [['# T', '## A', '# U'], 'a.md:3: A lesson has one title'],
    [['# T', '## Exercise: A'], 'a.md:2: This exercise needs a "sql solution" block'],
    [['# T', '## A', '```sql soluton', '```'], 'a.md:3: "sql soluton" is not a kind of block'],
    [['# T', '## A', '```solution', '```'], 'a.md:3: "solution" is not a kind of block'],
    [['# T', '## A', '> ```sql solution', '> ```'], 'a.md:3: A "sql solution" block cannot be'],
    [['# T', '## A', '```sql solution', '```'], 'a.md:3: A "sql solution" block belongs in an'],
    [['# T', '## A', '```sql', 'x', '```sql solution', '```'], 'a.md:3: This block is not closed'],
    [['# T', '## A', '### Hint'], 'a.md:3: "Hint" belongs in an exercise'],
    [['# T', '## A', '```sql query', '```', '```sql query', '```'], 'a.md:5: This page already'],
    [
      ['# T', '## Predict: A', '- `+I[1]`', '- `I 2`', '```sql query', '```'],
      'a.md:4: "I 2" is not',
    ],
    [['# T', '## Predict: A', '- No', '- None', '```sql query', '```'], 'a.md:4: This choice'],
  ])('%j', (lines, problem) => {
    expect(problemsOf(...lines)).toEqual([expect.stringContaining(problem)]);
  });

  it('names the line of each bad setting', () => {
    const settings = ['```yaml settings', 'mode: fast', 'view: plan', 'ordered: true', '```'];
    expect(problemsOf('# T', '## A', ...settings, '```sql query', '```')).toEqual([
      expect.stringMatching(/^a\.md:4: mode: .*streaming/),
      expect.stringContaining('a.md:6: "ordered" is not a setting of this page'),
    ]);
  });
});

describe('prose', () => {
  it.each([
    '<script>alert(1)</script>',
    '<img src=x onerror=alert(1)>',
    '[a](javascript:alert(1))',
    '[a](JaVaScRiPt&colon;alert(1))',
    '[a](data:text/html,x)',
    '<javascript:alert(1)>',
    '[a](//example.com)',
  ])('leaves %s as text', (markdown) => {
    expect(renderProse(markdown).match(/<[^>]*>/g)).toEqual(['<p>', '</p>']);
  });

  it('loads no picture, and opens links without a referrer', () => {
    expect(renderProse('![plan](https://example.com/a.png)')).toBe(
      '<p>!<a href="https://example.com/a.png" target="_blank" rel="noopener noreferrer">plan</a></p>\n',
    );
  });
});

it('writes an exercise that reads back the same, whatever its texts hold', () => {
  const piece = fc.constantFrom('a', '`', '```', '\n', '## b', '~~~', '*', ' ', '<i>', '雪', '---');
  const text = fc.array(piece, { maxLength: 8 }).map((pieces) => `x${pieces.join('')}x`);
  fc.assert(
    fc.property(text, text, text, fc.boolean(), (sql, title, cell, flag) => {
      const exercise = exerciseSchema.parse({
        title: title.replace(/\s+/g, ' '),
        prompt: '## Not a page\n\n```sql\nSELECT 1',
        schema: sql,
        solution: sql,
        starter: sql,
        mode: flag ? 'batch' : 'streaming',
        ordered: flag,
        data: { t: `k\n${cell}\n` },
        hiddenData: [{ t: 'k\n1\n' }, { t: 'k\n2\n' }],
      });
      const { lesson, problems } = read(writeLesson(exercise));
      expect(problems).toEqual([]);
      expect(lesson.pages).toHaveLength(1);
      expect(lesson.pages[0].exercise).toEqual({ ...exercise, prompt: '' });
    }),
    { seed: 8 },
  );
});
