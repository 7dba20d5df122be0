/** A failure that the person at the terminal can mend. It is printed without a stack trace. */
export class Problem extends Error {}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** The code of a system error, such as ENOENT. */
export function codeOf(error: unknown): unknown {
  return error instanceof Error && 'code' in error ? error.code : undefined;
}

/** Runs a program's main function, and ends the process with the status that it returns. */
export async function exitWith(main: () => Promise<number>): Promise<never> {
  let status = 1;
  try {
    status = await main();
  } catch (error) {
    console.error(error instanceof Problem ? `streamfiddle: ${error.message}` : error);
  }
  // Writes to a pipe may still be queued, and exiting would drop them.
  await new Promise((resolve) => process.stdout.write('', resolve));
  process.exit(status);
}
