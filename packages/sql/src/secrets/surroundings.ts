import { closingQuote, countBelow, matchAt, Places } from './places';

/** `start` is a statement of no known kind, or a few options that were pasted alone. */
export type Clause = 'start' | 'declaration' | 'options' | 'query';

/** A comment or a string. `to` is where its content ends. */
export interface Enclosure {
  kind: 'comment' | 'string';
  from: number;
  to: number;
}

/** An option whose name and opening quote are sound, in a comment too. */
export interface Option {
  name: string;
  from: number;
  /** The next quote, which in broken SQL need not be the value's own. */
  to: number;
}

const OPENS_OPTIONS = '/\\*\\+|\\b(?:WITH|OPTIONS)\\s{0,40}\\(|\\bSET(?=\\s{1,40}(?!BEGIN\\b)\\S)';
const MARK = new RegExp(
  `(--|(?<!:)//)|(/\\*(?!\\+))|(')|\`[^\`\\n]{0,200}\`|(${OPENS_OPTIONS})|(;)|(\\*/)|` +
    '\\b(CREATE|ALTER)\\b|\\b(AS[\\s(]{1,40})?(SELECT|INSERT|VALUES)\\b',
  'gi',
);
const SIGN_FOLLOWS = /\s{0,40}=/y;
const OPTION = new RegExp(
  '=(?<=([\\w.-]{1,100})([\'"`]?)\\s{0,20}(?:/\\*[^*]{0,80}\\*/\\s{0,20})?=)' +
    '(?:\\s{0,20}([\'"])|(?<=\\bSET\\s{1,20}[\\w.-]{1,100} ?=))',
  'gi',
);

/**
 * What lies around each place of a script. The lexer cannot say: after one missing quote it takes
 * every string for code. Here a string also ends where a list of options begins.
 */
export class Surroundings {
  readonly #clauses: Clause[] = ['start'];
  readonly #clauseStarts = [0];
  readonly #enclosures: Enclosure[] = [];
  readonly #enclosureStarts: number[] = [];
  readonly options: Option[] = [];
  readonly #optionStarts: number[] = [];

  constructor(text: string) {
    this.#readClauses(text);
    this.#readOptions(text);
  }

  clauseAt(at: number): Clause {
    return this.#clauses[countBelow(this.#clauseStarts, at + 1) - 1] ?? 'start';
  }

  enclosureAt(at: number): Enclosure | undefined {
    const last = this.#enclosures[countBelow(this.#enclosureStarts, at + 1) - 1];
    return last && at <= last.to ? last : undefined;
  }

  /** The option whose value holds this place. */
  optionAt(at: number): Option | undefined {
    const last = this.options[countBelow(this.#optionStarts, at + 1) - 1];
    return last && at < last.to ? last : undefined;
  }

  /** Whether this is in a query or a column list, where strings are data and names are columns. */
  isCode(at: number): boolean {
    const clause = this.clauseAt(at);
    const inComment = this.enclosureAt(at)?.kind === 'comment';
    return !inComment && (clause === 'query' || clause === 'declaration');
  }

  #readClauses(text: string): void {
    const lineEnds = new Places(text, /[\r\n]/g);
    const commentEnds = new Places(text, /\*\//g);
    const optionLists = new Places(text, new RegExp(OPENS_OPTIONS, 'gi'));
    const marks = new RegExp(MARK);
    let beforeOptions: Clause = 'start';

    for (let mark = marks.exec(text); mark; mark = marks.exec(text)) {
      const [, line, block, quote, options, semicolon, hintEnd, create, as, query] = mark;
      const { index } = mark;
      const clause = this.#clauses.at(-1) ?? 'start';
      if (line ?? block) {
        const to = (line ? lineEnds : commentEnds).next(index + 2);
        this.#enclose({ kind: 'comment', from: index + 2, to });
        marks.lastIndex = line ? to : to + 2;
      } else if (quote) {
        const close = closingQuote(text, index);
        const cut = clause === 'options' ? close : optionLists.next(index);
        this.#enclose({ kind: 'string', from: index + 1, to: Math.min(close, cut) });
        marks.lastIndex = Math.min(close + 1, cut < close ? cut : Infinity);
        const isKey = clause === 'declaration' && matchAt(SIGN_FOLLOWS, text, marks.lastIndex);
        if (isKey) this.#begin('options', index);
      } else if (options) {
        if (clause !== 'options') beforeOptions = clause;
        this.#begin('options', index);
      } else if (semicolon) this.#begin('start', index);
      else if (hintEnd && beforeOptions === 'query') this.#begin('query', index);
      else if (create) this.#begin('declaration', index);
      else if (query && (as !== undefined || clause !== 'options')) this.#begin('query', index);
      if (semicolon ?? hintEnd) beforeOptions = 'start';
    }
  }

  #readOptions(text: string): void {
    const semicolons = new Places(text, /[;\n]/g);
    const signs = new RegExp(OPTION);
    for (let sign = signs.exec(text); sign; sign = signs.exec(text)) {
      const from = signs.lastIndex;
      const close = sign[3] ? closingQuote(text, from - 1) : semicolons.next(from);
      const around = this.enclosureAt(sign.index);
      const to = around?.kind === 'comment' ? Math.min(close, around.to) : close;
      // A condition has the same form.
      if (!sign[2] && this.isCode(sign.index)) continue;
      this.options.push({ name: sign[1] ?? '', from, to });
      this.#optionStarts.push(from);
      signs.lastIndex = Math.max(from, to);
    }
  }

  #begin(clause: Clause, at: number): void {
    if (clause === this.#clauses.at(-1)) return;
    this.#clauses.push(clause);
    this.#clauseStarts.push(at);
  }

  #enclose(enclosure: Enclosure): void {
    this.#enclosures.push(enclosure);
    this.#enclosureStarts.push(enclosure.from);
  }
}
