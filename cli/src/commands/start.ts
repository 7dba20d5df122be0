import { publicUrlOf } from '../settings/public-url';
import type { Settings } from '../settings/settings';
import { startStack } from '../stack/stack';
import { aborted, interruption } from '../terminal/interruption';
import { printProgress as progress } from '../terminal/progress';

/** Runs the whole stack until it is interrupted. */
export async function start(settings: Settings): Promise<number> {
  const publicUrl = publicUrlOf(settings);
  const stack = await startStack({ ...settings, publicUrl }, progress);
  const stopping = interruption();
  try {
    if (await stack.ready(stopping)) {
      console.log(`\nStreamfiddle is ready at ${stack.url}`);
      if (publicUrl) console.log(`Other people can open ${publicUrl}`);
      console.log('Press Ctrl-C to stop it.');
    }
    await aborted(stopping);
    progress('Stopping');
    return 0;
  } finally {
    await stack.close();
  }
}
