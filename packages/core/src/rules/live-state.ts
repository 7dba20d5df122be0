import type { Rule } from './rule';
import type { Stream } from './stream';

/** A room's stream and rules as their routes would give them, or why they cannot be read. */
export type LiveState = { stream: Stream; rules: Rule[] } | { error: string };
