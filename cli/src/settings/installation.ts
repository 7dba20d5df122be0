import { existsSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';

/** The checkout, or the installed package, which is laid out in the same way. */
export const ROOT = join(
  dirname(createRequire(import.meta.url).resolve('@streamfiddle/cli/package.json')),
  '..',
);

export const WEB_BUILD = join(ROOT, 'web', 'build');
export const ENGINE_BUILD = join(ROOT, 'flink-pool', 'engine', 'dist');

export function isCheckout(): boolean {
  return existsSync(join(ROOT, 'turbo.json'));
}

export function productVersion(): string {
  return (JSON.parse(readFileSync(join(ROOT, 'package.json'), 'utf8')) as { version: string })
    .version;
}
