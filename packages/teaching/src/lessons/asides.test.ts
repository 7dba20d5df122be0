import { expect, it } from 'vitest';
import { describeProblem, readLesson, readStoredLesson, viewLesson } from './index';

const EXERCISE = '# T\n## Exercise: A\n~~~sql solution\nSELECT 1\n~~~\n';
const PREDICTION = '# T\n## Predict: A\n- No\n- `+I[1]`\n~~~sql query\nSELECT 1\n~~~\n';
const file = (markdown) => ({ markdown, file: 'a.md' });
const pageOf = (markdown) => readLesson(file(markdown)).lesson.pages[0];

it.each([
  '### Explanation:',
  '### explanation.',
  '#### Explanation',
  '### **Explanation:** why',
  '### Explanations',
])('keeps what follows "%s" from learners', (heading) => {
  for (const page of [EXERCISE, PREDICTION]) {
    const { lesson } = readLesson(file(`${page}${heading}\nmarmalade`));
    expect(lesson.pages[0].explanationHtml).toContain('marmalade');
    expect(JSON.stringify(viewLesson('id', lesson))).not.toContain('marmalade');
  }
});

it.each([
  '### Hint:',
  '### Hints',
  '### Hint #2',
  '### Hint 1.',
  '#### Hint',
  '### 💡 Hint',
  '### Second hint',
])('reads "%s" as a hint', (heading) => {
  expect(pageOf(`${EXERCISE}${heading}\nGroup.`)).toMatchObject({
    html: '',
    hintsHtml: ['<p>Group.</p>\n'],
  });
});

it("keeps the words of a hint's heading with the hint", () => {
  expect(pageOf(`${EXERCISE}### Hint 1: Group first\n### Hint 2 - then count\nAll.`)).toMatchObject(
    {
      html: '',
      hintsHtml: ['<h3>Hint 1: Group first</h3>\n', '<h3>Hint 2 - then count</h3>\n<p>All.</p>\n'],
    },
  );
});

it.each([
  [`${EXERCISE}### Explanation of the result\nText`, 'a.md:6: Learners would see "Explanation of'],
  [`${EXERCISE}### Solution\n~~~sql\nSELECT 1\n~~~`, 'a.md:6: Learners would see "Solution"'],
  [`${EXERCISE}## Hint\nText`, 'a.md:6: "Hint" begins a page that every learner sees'],
  [`${PREDICTION}### Answer\nText`, 'a.md:8: Learners would see "Answer"'],
])(
  'reports a heading that hides nothing, and still opens a stored lesson with it: %j',
  (markdown, problem) => {
    expect(readLesson(file(markdown)).problems.map(describeProblem)).toEqual([
      expect.stringContaining(problem),
    ]);
    expect(readStoredLesson(file(markdown)).problems).toEqual([]);
  },
);

it('leaves such headings alone where they give nothing away', () => {
  expect(pageOf('# T\n## A\n### Hint: read on\nText').html).toContain('<h3>Hint: read on</h3>');
  const headed = EXERCISE.replace('~~~sql', '### Solution\n~~~sql');
  expect(pageOf(headed).html).toBe('<h3>Solution</h3>\n');
});
