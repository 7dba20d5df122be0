import { apiClient } from '@streamfiddle/testing';

const api = apiClient();

export const MARKDOWN = `# Doubling

~~~sql schema
CREATE TABLE t (n INT)
~~~

~~~csv data t
n
2
~~~

~~~csv hidden t
n
31337
~~~

## Exercise: Double

~~~sql query
TABLE t
~~~

~~~sql solution
SELECT n * 2 AS marmalade FROM t
~~~

### Explanation

Twice as much.

## Predict: Next

- Nothing
- \`+I[2]\`

~~~sql query
TABLE t
~~~
`;

export async function startClass(...names) {
  const { body: lesson } = await api.post('/api/lessons', { markdown: MARKDOWN });
  const { body: workshop } = await api.post('/api/workshops', {
    lesson: lesson.id,
    lessonToken: lesson.token,
  });
  const base = `/api/workshops/${workshop.code}`;
  const seat = ({ id, token }) => ({
    id,
    token,
    view: async () => (await api.get(base, { token })).body,
    get: (path) => api.get(base + path, { token }),
    put: (path, body) => api.put(base + path, body, { token }),
    post: (path, body) => api.post(base + path, body, { token }),
    delete: (path) => api.delete(base + path, { token }),
  });
  const join = async (body) => seat((await api.post(`${base}/learners`, body)).body);
  const learners = [];
  for (const name of names) learners.push(await join({ name }));
  const [exercise, prediction] = [`${lesson.id}/double`, `${lesson.id}/next`];
  return {
    ...workshop,
    lesson,
    base,
    trainer: seat(workshop),
    learners,
    join,
    exercise,
    prediction,
  };
}

export const roomOf = async (seat, page, pad) => (await seat.post('/rooms', { page, pad })).body;
export const opens = async ({ id, token }) =>
  (await api.get(`/api/rooms/${id}`, { token })).status === 200;
export const workOn = async (trainer, page) =>
  (await trainer.view()).pads.map(({ work }) => work[page]);
