// Builds the engine with Maven and publishes it to engine/dist.
import { execFileSync } from 'node:child_process';
import { copyFileSync, mkdirSync, readdirSync, renameSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

const engine = fileURLToPath(new URL('../engine', import.meta.url));
const staged = join(engine, 'target', 'dist');
const dist = join(engine, 'dist');

// A running engine has these files open, so each is replaced by a rename, never rewritten.
function publish(from, to) {
  mkdirSync(to, { recursive: true });
  const entries = readdirSync(from, { withFileTypes: true });
  for (const entry of entries) {
    const move = entry.isDirectory() ? publish : renameSync;
    move(join(from, entry.name), join(to, entry.name));
  }
  const current = new Set(entries.map(({ name }) => name));
  for (const name of readdirSync(to)) {
    if (!current.has(name)) rmSync(join(to, name), { recursive: true });
  }
}

rmSync(staged, { recursive: true, force: true });
execFileSync('mvn', ['--batch-mode', '--quiet', '-Dmaven.test.skip', 'package'], {
  cwd: engine,
  stdio: 'inherit',
});
copyFileSync(join(engine, 'target', 'engine.jar'), join(staged, 'engine.jar'));
publish(staged, dist);
