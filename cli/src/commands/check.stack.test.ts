import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT } from '@streamfiddle/cli';
import { runCommand, scratchFolder, sharedStack } from '@streamfiddle/testing';
import { afterAll, expect, it } from 'vitest';

const scratch = scratchFolder();
afterAll(() => scratch.remove());

function check(folder, files) {
  mkdirSync(join(scratch.path, folder));
  for (const [name, text] of Object.entries(files)) {
    writeFileSync(join(scratch.path, folder, name), text);
  }
  return runCommand(['check', folder, '--url', sharedStack().url], { cwd: scratch.path });
}

const FAULTY = `# Faulty

~~~sql schema
CREATE TABLE t (n INT);
~~~

~~~csv data t
n
1
2
~~~

## A broken fiddle

~~~sql query
SELECT n,
  unknown_a FROM t
~~~

## Exercise: A broken solution

~~~sql solution
SELECT n
FROM unknown_b
~~~

## Exercise: Can be typed out

~~~sql solution
SELECT 1
~~~

## Exercise: Weak answers

~~~sql query
SELECT n + 0 FROM t
~~~

~~~sql solution
SELECT n FROM t
~~~

~~~sql wrong
SELECT n * 1 FROM t
~~~

~~~sql wrong
SELECT unknown_c FROM t
~~~

## Predict: No right choice

- Nothing at all
- \`+I[3]\`

~~~sql query
TABLE t
~~~

## Exercise: Bad hidden data

~~~csv hidden t
n
5
six
~~~

~~~sql solution
TABLE t
~~~
`;

it('names the file and line of everything that is wrong', async () => {
  const { status, stdout } = await check('faulty', {
    'a.md': FAULTY,
    'b.md': '# Unreadable\n\n## Page\n\n```sql qurey\n```\n',
    'README.md': 'Not a lesson.',
  });
  const at = (text, message) => {
    const line = FAULTY.split('\n').findIndex((each) => each.includes(text)) + 1;
    return expect.stringContaining(`faulty/a.md:${line}: ${message}`);
  };
  expect(stdout.trim().split('\n')).toEqual([
    at('unknown_a', 'The fiddle fails'),
    at('unknown_b', 'The solution fails'),
    at('Can be typed out', 'Typing out the expected rows would pass'),
    at('n + 0', 'The query that learners start from already passes'),
    at('n * 1', 'This wrong answer passes'),
    at('unknown_c', 'This wrong answer does not run'),
    at('Nothing at all', 'No choice is right. Flink sends +I[2].'),
    at('six', 'On the hidden data, the solution fails'),
    expect.stringContaining('faulty/b.md:5: "sql qurey" is not a kind of block'),
    '9 problems in 2 lessons.',
  ]);
  expect(status).toBe(1);
});

it('passes the example of docs/lessons.md', async () => {
  const manual = readFileSync(join(ROOT, 'docs/lessons.md'), 'utf8');
  const [, example] = /^````markdown\n(.*?)^````$/ms.exec(manual);
  const { status, stdout } = await check('sound', { 'counting.md': example });
  expect(stdout).toBe('No problems in 1 lesson with 1 exercise.\n');
  expect(status).toBe(0);
});
