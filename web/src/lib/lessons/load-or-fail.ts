import { error } from '@sveltejs/kit';
import { api, ApiError, messageOf } from '$lib/api/client';

/** For a route's `load`: a refusal becomes the error page. */
export async function loadOrFail<Answer>(path: string): Promise<Answer> {
  try {
    return await api.get<Answer>(path);
  } catch (cause) {
    error(cause instanceof ApiError && cause.status >= 400 ? cause.status : 503, messageOf(cause));
  }
}
