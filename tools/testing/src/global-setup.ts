import { apiClient } from './api-client';
import { spawnStack } from './services';
import { givenStack, stackVariables } from './shared-stack';
import { provideFlink, TESTED_FLINK } from './tested-flink';

/** For Vitest and Playwright: starts the shared stack, unless the environment names one. */
export default async function setUp(): Promise<(() => Promise<void>) | undefined> {
  await provideFlink();
  const stack = givenStack() ? undefined : await spawnStack();
  if (stack) Object.assign(process.env, stackVariables(stack));
  if (process.env.TEST_FLINK) {
    const { error } = await apiClient().runFiddle({ query: 'SELECT 1' });
    if (error) throw new Error(`Flink ${TESTED_FLINK} does not serve: ${error.message}`);
  }
  return stack && (() => stack.close());
}
