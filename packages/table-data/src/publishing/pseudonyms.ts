export const NUMBER = /^-?\d+(?:\.\d+)?(?:e[+-]?\d+)?$/i;
export const DATE = /^\d{4}-\d\d-\d\d(?![\d-])/;

const HEX = /^(?=.*\d)[\da-f-]{8,}$/i;
const DIGITS = '0123456789';
const LETTERS = 'abcdefghijklmnopqrstuvwxyz';
/** The lengths at which TINYINT, SMALLINT, INT and BIGINT end. */
const LAST_LENGTHS = [3, 5, 10, 19];
/** After so many clashes, a pseudonym grows by a character. */
const TRIES = 30;

/**
 * One made-up value for each real one, of the same shape, so that it still fits its column's type.
 * They are drawn at random: nothing in a pseudonym can be worked back.
 */
export class Pseudonyms {
  readonly #given = new Map<string, string>();
  readonly #taken: Set<string>;
  readonly #random: () => number;

  /** No pseudonym is one of `taken`, which would make rows match that did not. */
  constructor(taken: Iterable<string>, random: () => number) {
    this.#taken = new Set(taken);
    this.#random = random;
  }

  of(core: string): string {
    let pseudonym = this.#given.get(core);
    for (let tries = 0; pseudonym === undefined; tries++) {
      const first = Array.from(core.slice(0, 2))[0] ?? '';
      const drawn = this.#draw(first.repeat(Math.floor(tries / TRIES)) + core);
      if (drawn !== core && !this.#taken.has(drawn)) pseudonym = drawn;
    }
    this.#given.set(core, pseudonym);
    this.#taken.add(pseudonym);
    return pseudonym;
  }

  #below(limit: number): number {
    return Math.floor(this.#random() * limit);
  }

  #pick(characters: string): string {
    return characters.charAt(this.#below(characters.length));
  }

  #draw(shape: string): string {
    if (DATE.test(shape)) {
      const day = new Date(Date.UTC(1971, 0, 1 + this.#below(50 * 365)));
      return day.toISOString().slice(0, 10) + shape.slice(10);
    }
    if (NUMBER.test(shape)) {
      const bounded = /^\d+$/.test(shape) && LAST_LENGTHS.includes(shape.length);
      const first = this.#pick(DIGITS.slice(1, bounded ? Math.max(2, Number(shape[0])) : 10));
      const rest = shape
        .slice(1)
        .replace(/e.*|\d/gi, (part) => (part.length > 1 ? part : this.#pick(DIGITS)));
      return first + rest;
    }
    const letters = HEX.test(shape) ? LETTERS.slice(0, 6) : LETTERS;
    return shape.replace(/[\p{L}\p{N}]/gu, (character) => {
      if (/\p{N}/u.test(character)) return this.#pick(DIGITS);
      const letter = this.#pick(letters);
      return character === character.toLowerCase() ? letter : letter.toUpperCase();
    });
  }
}
