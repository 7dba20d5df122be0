import type { LucideIcon } from '@lucide/svelte';

/** An icon from `@lucide/svelte/icons/*`. */
export type Icon = LucideIcon;
