import { messageOf } from '$lib/api/client';
import { toast } from './toasts.svelte';

/** Waits for an action that a person asked for, and tells them if it fails. Says whether it worked. */
export async function attempt(action: Promise<unknown>): Promise<boolean> {
  try {
    await action;
    return true;
  } catch (error) {
    toast(messageOf(error), { tone: 'danger' });
    return false;
  }
}
