import type { Fiddle } from '@streamfiddle/core/fiddles';
import { api } from '$lib/api/client';
import { ALL_RESULTS } from '$lib/results/all-results';

/** Where other people reach this site: its public or LAN address, or else this page's own. */
export async function publicOrigin(): Promise<string> {
  const site = await api.get<{ publicUrl: string | null }>('/api/site').catch(() => null);
  return site?.publicUrl?.replace(/\/+$/, '') ?? location.origin;
}

export function roomPath(id: string, token?: string): string {
  return `/r/${id}${token ? `#${token}` : ''}`;
}

/** A saved fiddle, and what it shows in place of the recording that its bare link has. */
export interface FiddleAddress {
  shortCode: string;
  run: string | null;
  /** It opens as the script with each statement's result. */
  allResults?: boolean;
}

export interface SavedFiddle extends Fiddle {
  shortCode: string;
  runId?: string;
}

/** A link, and what was found at it. */
export interface OpenLink {
  address: FiddleAddress;
  saved: SavedFiddle;
}

export function fiddlePath(address: FiddleAddress, page: 'f' | 'embed' = 'f'): string {
  const { shortCode, run, allResults } = address;
  const query = [run && `run=${run}`, allResults && `view=${ALL_RESULTS}`].filter(Boolean);
  return `/${page}/${shortCode}${query.length > 0 ? `?${query.join('&')}` : ''}`;
}
