import type { Readable } from 'node:stream';

/** Unlike node:readline, this does not end a line at U+2028, which JSON strings may hold. */
export function onLines(stream: Readable, listener: (line: string) => void): void {
  let partial = '';
  stream.setEncoding('utf8').on('data', (chunk: string) => {
    const lines = chunk.split('\n');
    lines[0] = partial + (lines[0] ?? '');
    partial = lines.pop() ?? '';
    for (const line of lines) listener(line);
  });
}
