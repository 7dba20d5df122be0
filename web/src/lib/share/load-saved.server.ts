import { error, type ServerLoadEvent } from '@sveltejs/kit';
import { ALL_RESULTS } from '$lib/results/all-results';
import { fiddlePath, type FiddleAddress, type SavedFiddle } from './links';
import { previewOf, type Preview } from './preview';

/** The server that this request came through, by its own address: the public one may not resolve. */
function apiOrigin({ platform, url }: ServerLoadEvent): string {
  const { localAddress, localPort } = platform?.req.socket ?? {};
  if (!localAddress || !localPort) return url.origin;
  return `http://${localAddress.includes(':') ? `[${localAddress}]` : localAddress}:${localPort}`;
}

export interface SavedPage {
  saved: SavedFiddle & { preview: Preview };
  address: FiddleAddress;
  /** The fiddle's own page, in full. */
  link: string;
}

export async function loadSaved(event: ServerLoadEvent): Promise<SavedPage> {
  const run = event.url.searchParams.get('run');
  const code = encodeURIComponent(event.params.code ?? '');
  const query = run === null ? '' : `?run=${encodeURIComponent(run)}`;
  const response = await fetch(`${apiOrigin(event)}/api/fiddles/${code}${query}`);
  if (!response.ok) error(response.status, ((await response.json()) as { error: string }).error);
  const saved = (await response.json()) as SavedFiddle;
  const allResults = event.url.searchParams.get('view') === ALL_RESULTS;
  const address = { shortCode: saved.shortCode, run, allResults };
  const link = event.url.origin + fiddlePath(address);
  return { saved: { ...saved, preview: previewOf(saved) }, address, link };
}
