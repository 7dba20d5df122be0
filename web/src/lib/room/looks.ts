/** Peers draw these, in whatever theme they have: each carries white text and shows on both. */
export const COLORS = [
  '#c2410c',
  '#0e7490',
  '#be185d',
  '#4d7c0f',
  '#2563eb',
  '#a16207',
  '#9333ea',
  '#0f766e',
  '#dc2626',
  '#64748b',
] as const;

const MOODS = 'Brisk Calm Deft Eager Gentle Jolly Keen Lucky Merry Nimble Quiet Swift'.split(' ');
const ANIMALS = 'Beaver Crane Dipper Egret Frog Heron Mink Newt Otter Perch Trout Vole'.split(' ');

function anyOf(choices: readonly string[]): string {
  return choices[Math.floor(Math.random() * choices.length)] ?? '';
}

export function randomName(): string {
  return `${anyOf(MOODS)} ${anyOf(ANIMALS)}`;
}

/** The preferred colour if nobody has it, or else one of the least used. */
export function freeColor(taken: readonly string[], preferred?: string): string {
  const uses = (color: string): number => taken.filter((other) => other === color).length;
  const least = Math.min(...COLORS.map(uses));
  const free = COLORS.filter((color) => uses(color) === least);
  return free.find((color) => color === preferred) ?? anyOf(free);
}

export function initials(name: string): string {
  const words = name.trim().split(/\s+/).slice(0, 2);
  return words
    .map((word) => Array.from(word)[0] ?? '')
    .join('')
    .toUpperCase();
}
