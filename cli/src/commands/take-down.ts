import type { Settings } from '../settings/settings';
import { checkGivenStores, sharedStores } from '../stack/services';
import { Problem } from '../terminal/problem';

export async function takeDown(linkOrCode: string, settings: Settings): Promise<number> {
  const code = /\/(?:f|embed|fiddles)\/([\w-]+)/.exec(linkOrCode)?.[1] ?? linkOrCode;
  await checkGivenStores(settings);
  const { takeDownFiddle } = await import('@streamfiddle/server');
  if (!(await takeDownFiddle(sharedStores(settings), code))) {
    throw new Problem(`There is no fiddle ${code}.`);
  }
  console.log(`Took down ${code}`);
  return 0;
}
