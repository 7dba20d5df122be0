import { CLICKS } from './fiddles';
import type { Reading, Storer } from './storer';

const SOLUTION = 'SELECT n * 2 FROM t';

const LESSON = `# Doubling

~~~sql schema
CREATE TABLE t (n INT);
~~~

~~~csv data t
n
2
~~~

~~~csv hidden t
n
5
~~~

## Exercise: Double

~~~sql solution
${SOLUTION}
~~~

## Predict: Next

- Nothing
- \`+I[2]\`

~~~sql query
TABLE t
~~~
`;

type Made = 'id' | 'token';

export async function storeTeaching({ post, put }: Storer): Promise<Reading[]> {
  const { schema, data, query: solution } = CLICKS;
  const task = { title: 'Latest', prompt: 'Find it.', schema, data, hiddenData: [data], solution };
  const choices = { watermarks: 'periodic', clock: 'manual', flink: '1.20' };
  const exercise = await post<Made>('/api/exercises', { ...task, ...choices });

  const lesson = await post<Made>('/api/lessons', { markdown: LESSON });
  const taught = { lesson: lesson.id, lessonToken: lesson.token };
  const { code, token } = await post<'code' | 'token'>('/api/workshops', taught);
  const workshop = `/api/workshops/${code}`;
  const ann = await post<Made>(`${workshop}/learners`, { name: 'Ann' });
  const ben = await post<Made>(`${workshop}/learners`, { name: 'Ben' });
  const [double, next] = [`${lesson.id}/double`, `${lesson.id}/next`];
  await post(`${workshop}/rooms`, { page: double }, ann.token);
  await post(`${workshop}/attempts`, { page: double, query: SOLUTION }, ann.token);
  await post(`${workshop}/attempts`, { page: double, query: 'SELECT n * n FROM t' }, ben.token);
  await post(`${workshop}/fiddles`, { ...CLICKS, title: 'Handed out' }, token);
  await put(workshop, { page: next }, token);
  await post(`${workshop}/votes`, { page: next, choice: 1 }, ann.token);

  return [
    { path: `/api/exercises/${exercise.id}`, token: exercise.token },
    { path: `/api/lessons/${lesson.id}/markdown`, token: lesson.token },
    { path: workshop, token },
    { path: workshop, token: ann.token },
  ];
}
