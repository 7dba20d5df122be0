import { takeDownFiddle } from '@streamfiddle/server';
import type { Settings } from '../settings/settings';
import { withDatabase } from '../stack/database';
import { checkGivenStores } from '../stack/services';
import { Problem } from '../terminal/problem';

export async function takeDown(linkOrCode: string, settings: Settings): Promise<number> {
  const code = /\/(?:f|embed|fiddles)\/([\w-]+)/.exec(linkOrCode)?.[1] ?? linkOrCode;
  await checkGivenStores(settings);
  const found = await withDatabase(settings, { mayCreate: false }, (databaseUrl) =>
    takeDownFiddle({ databaseUrl }, code),
  );
  if (!found) throw new Problem(`There is no fiddle ${code}.`);
  console.log(`Took down ${code}`);
  return 0;
}
