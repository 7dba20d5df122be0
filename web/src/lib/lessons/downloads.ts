import { fetchApi, messageOf } from '$lib/api/client';
import { download } from '$lib/ui/download';
import { toast } from '$lib/ui/toasts.svelte';

export function fileNameOf(title: string, extension: string): string {
  const words = title.toLowerCase().match(/[\p{L}\p{N}]+/gu) ?? ['lesson'];
  return `${words.join('-')}.${extension}`;
}

/** Saves what a route answers. A plain link could not send the token. */
export async function downloadFrom(path: string, token: string, name: string): Promise<void> {
  try {
    const response = await fetchApi('GET', path, undefined, { token });
    download(name, await response.blob());
  } catch (error) {
    toast(`Not exported. ${messageOf(error)}`, { tone: 'danger' });
  }
}
