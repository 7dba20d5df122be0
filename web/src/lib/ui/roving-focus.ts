const ARROWS = {
  horizontal: ['ArrowLeft', 'ArrowRight'],
  vertical: ['ArrowUp', 'ArrowDown'],
} as const;

/**
 * Moves focus among the buttons of the element that handles the key, by arrows, Home and End.
 * Returns the button that it went to.
 */
export function moveFocus(event: KeyboardEvent, axis: keyof typeof ARROWS): HTMLElement | null {
  const group = event.currentTarget as HTMLElement;
  const buttons = [...group.querySelectorAll<HTMLElement>('button:enabled')];
  const current = buttons.findIndex((button) => button === event.target);
  const [back, forward] = ARROWS[axis];
  const targets: Record<string, number> = {
    [back]: current - 1,
    [forward]: (current + 1) % buttons.length,
    Home: 0,
    End: -1,
  };
  const index = targets[event.key];
  const target = index === undefined ? undefined : buttons.at(index);
  if (!target) return null;
  event.preventDefault();
  target.focus();
  return target;
}
