import { spawnStack } from './services';
import { givenStack, stackVariables } from './shared-stack';
import { provideFlink } from './tested-flink';

/** For Vitest and Playwright: starts the shared stack, unless the environment names one. */
export default async function setUp(): Promise<(() => Promise<void>) | undefined> {
  await provideFlink();
  if (givenStack()) return undefined;
  const stack = await spawnStack();
  Object.assign(process.env, stackVariables(stack));
  return () => stack.close();
}
