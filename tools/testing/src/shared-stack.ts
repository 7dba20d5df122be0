import type { StoreUrls } from '@streamfiddle/cli';

export interface StackUrls extends StoreUrls {
  url: string;
}

/** The stack that the environment names, if it names one. */
export function givenStack(): StackUrls | null {
  const { STREAMFIDDLE_URL: url, DATABASE_URL: databaseUrl, REDIS_URL: redisUrl } = process.env;
  return url && databaseUrl && redisUrl ? { url, databaseUrl, redisUrl } : null;
}

/** The one stack that all stack tests and browser tests share. */
export function sharedStack(): StackUrls {
  const stack = givenStack();
  if (!stack)
    throw new Error('No stack is running. Only *.stack.test.ts files and tools/e2e/ have one.');
  return stack;
}

export function stackVariables({ url, databaseUrl, redisUrl }: StackUrls): NodeJS.ProcessEnv {
  return { STREAMFIDDLE_URL: url, DATABASE_URL: databaseUrl, REDIS_URL: redisUrl };
}
