import { examples, firstExample } from '@streamfiddle/examples';
import { error } from '@sveltejs/kit';
import type { PageServerLoad } from './$types';

/** Only the example that opens is sent; the menu fetches the others. */
export const load: PageServerLoad = ({ url }) => {
  const id = url.searchParams.get('example');
  if (id === null) return { example: firstExample, asked: false };
  const example = examples.find((candidate) => candidate.id === id);
  if (!example) error(404, 'There is no example of that name.');
  return { example, asked: true };
};
