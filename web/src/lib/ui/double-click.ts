/**
 * The second click of a double-click. The browser counts clicks by place, not by element, so this
 * holds too for a button that has moved under the pointer since the first.
 */
export function isEcho({ detail }: MouseEvent): boolean {
  return detail > 1;
}
