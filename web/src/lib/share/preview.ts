import type { Fiddle } from '@streamfiddle/core/fiddles';
import { fiddleSummary, fiddleTitle } from '@streamfiddle/sql';
import { maskSecrets } from '@streamfiddle/sql/secrets';

export interface Preview {
  title: string;
  description: string;
}

/** Chat programs show and keep this unasked, so it is masked even where the fiddle is not. */
export function previewOf(fiddle: Fiddle): Preview {
  const masked = maskSecrets(fiddle);
  return {
    title: fiddleTitle(masked),
    description: `Flink SQL, ${fiddle.mode} mode: ${fiddleSummary(masked)}`,
  };
}
