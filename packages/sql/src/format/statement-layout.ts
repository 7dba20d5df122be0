import type { Token } from '../tokenize';
import {
  BLANK_LINE,
  BREAK,
  comment,
  group,
  indent,
  join,
  type Layout,
  NOTHING_OR_BREAK,
  sequence,
  SPACE,
  SPACE_OR_BREAK,
  text,
} from './layout';
import {
  firstLeaf,
  isNest,
  lastLeaf,
  type Leaf,
  lineBreaksBetween,
  type Nest,
  type Node,
  spelling,
} from './outline';
import {
  CASE_BRANCHES,
  MATCH_CLAUSES,
  QUERY_CLAUSES,
  type Section,
  splitAfterCommas,
  splitSections,
  splitTerms,
  WINDOW_CLAUSES,
} from './sections';
import { spaceBetween } from './spacing';

const STARTS_QUERY = /^(SELECT|WITH|VALUES)$/;
const HOLDS_NO_QUERY = /^(SHOW|DESCRIBE|DESC|DROP|SET|RESET|USE)$/;

/** Lays out the statements of one script. Line breaks that carry meaning come from its text. */
export class StatementLayout {
  readonly #script: string;

  constructor(script: string) {
    this.#script = script;
  }

  statement(nodes: Node[]): Layout {
    if (HOLDS_NO_QUERY.test(spelling(nodes[0]))) return this.#run(nodes);
    const declares =
      spelling(nodes[0]) === 'CREATE' &&
      nodes.slice(1, 5).some((node) => spelling(node) === 'TABLE');
    const sections = splitSections(nodes, QUERY_CLAUSES);
    const [first, ...rest] = sections;
    if (!declares || !first) return this.#clauses(sections, BREAK);
    const declaration = this.#run(first.body, (nest, before) => this.#definitionList(nest, before));
    return rest.length > 0
      ? sequence([declaration, BREAK, this.#clauses(rest, BREAK)])
      : declaration;
  }

  /** The comments on the lines before `next`, with the blank lines that the author left. */
  commentLines(comments: Token[], next: Token | undefined): Layout[] {
    return comments.flatMap((each, index) => {
      const following = comments[index + 1] ?? next;
      const apart = following && lineBreaksBetween(this.#script, each, following) > 1;
      return [comment(each.text, true), ...(apart ? [BLANK_LINE] : [])];
    });
  }

  leaf(leaf: Leaf): Layout {
    if (leaf.above.length + leaf.beside.length === 0) return text(leaf.text);
    const beside = leaf.beside.flatMap((each) =>
      each.text.startsWith('/*') ? [SPACE, text(each.text)] : [comment(each.text, false)],
    );
    return sequence([...this.commentLines(leaf.above, leaf), text(leaf.text), ...beside]);
  }

  /** Nodes that follow one another on a line. */
  #run(nodes: Node[], layOutNest?: (nest: Nest, before: string) => Layout | null): Layout {
    return sequence(
      nodes.flatMap((node, index) => {
        const previous = nodes[index - 1];
        const before = spelling(previous);
        const layout = isNest(node)
          ? (layOutNest?.(node, before) ?? this.#nest(node, before))
          : this.leaf(node);
        return previous ? [...this.#gap(previous, node, nodes[index - 2]), layout] : [layout];
      }),
    );
  }

  #gap(left: Node, right: Node, before: Node | undefined): Layout[] {
    const [end, start] = [lastLeaf(left), firstLeaf(right)];
    // Two strings are one literal only with a line break between them.
    if (
      end.kind === 'string' &&
      start.kind === 'string' &&
      lineBreaksBetween(this.#script, end, start) > 0
    ) {
      return [BREAK];
    }
    return spaceBetween(left, right, before) ? [SPACE] : [];
  }

  /** Breaks before each AND and OR if it is too long. */
  #expression(nodes: Node[]): Layout {
    const [first = sequence([]), ...rest] = splitTerms(nodes).map((term) => this.#run(term));
    return rest.length > 0
      ? group([first, indent(rest.flatMap((term) => [SPACE_OR_BREAK, term]))])
      : first;
  }

  #list(nodes: Node[], separator = SPACE_OR_BREAK): Layout[] {
    return join(
      splitAfterCommas(nodes).map((item) => this.#expression(item)),
      separator,
    );
  }

  #clause({ keywords, body }: Section): Layout {
    const name = spelling(keywords.at(-1));
    const items = splitAfterCommas(body);
    const on = name === 'JOIN' ? body.findIndex((node) => spelling(node) === 'ON') : -1;
    if (on >= 0) {
      const table = this.#run([...keywords, ...body.slice(0, on)]);
      const terms = splitTerms(body.slice(on)).flatMap((term) => [SPACE_OR_BREAK, this.#run(term)]);
      return sequence([table, group([indent(terms)])]);
    }
    if (name === 'WITH') return sequence(this.#list([...keywords, ...body], BREAK));
    const alone =
      items.length < 2 && !(name === 'SELECT' && body.some((node) => spelling(node) === 'CASE'));
    if (keywords.length === 0 || alone) return this.#expression([...keywords, ...body]);
    const isRows = name === 'VALUES' && body.some(isNest);
    const separator = isRows || name === 'MEASURES' || name === 'DEFINE' ? BREAK : SPACE_OR_BREAK;
    return group([this.#run(keywords), indent([separator, ...this.#list(body, separator)])]);
  }

  #clauses(sections: Section[], separator: Layout): Layout {
    return sequence(
      sections.flatMap((section, index) => {
        const previous = sections[index - 1];
        const fills =
          spelling(section.keywords[0]) === 'VALUES' &&
          spelling(previous?.keywords[0]) === 'INSERT';
        return [...(previous ? [fills ? SPACE : separator] : []), this.#clause(section)];
      }),
    );
  }

  #enclose({ open, close }: Nest, content: Layout[], edge: Layout): Layout {
    // A comment above the closing bracket belongs with what it closes.
    const inner = [edge, ...content, ...this.commentLines(close.above, undefined)];
    return group([this.leaf(open), indent(inner), edge, this.leaf({ ...close, above: [] })]);
  }

  /** The columns of a CREATE TABLE go one to a line, and so do its options if it has several. */
  #definitionList(nest: Nest, before: string): Layout | null {
    const inline =
      /^(BY|HASH|RANGE|AS)$/.test(before) || splitAfterCommas(nest.children).length < 2;
    return inline ? null : this.#enclose(nest, this.#list(nest.children, BREAK), BREAK);
  }

  /** Patterns and hints have a spacing of their own, which stays as the author had it. */
  #asWritten(nest: Nest): Layout {
    const leaves = (node: Node): Leaf[] =>
      isNest(node) ? [node.open, ...node.children.flatMap(leaves), node.close] : [node];
    return sequence(
      leaves(nest).flatMap((leaf, index, all) => {
        const previous = all[index - 1];
        const apart =
          previous && previous.to < leaf.from && previous.text !== '(' && leaf.text !== ')';
        return apart ? [SPACE, this.leaf(leaf)] : [this.leaf(leaf)];
      }),
    );
  }

  #caseExpression(nest: Nest): Layout {
    const sections = splitSections(nest.children, CASE_BRANCHES);
    const subject = sections[0]?.keywords.length === 0 ? (sections.shift()?.body ?? []) : [];
    const separator = sections.length > 2 ? BREAK : SPACE_OR_BREAK;
    const branches = sections.flatMap(({ keywords, body }) => [
      separator,
      this.#expression([...keywords, ...body]),
    ]);
    return group([
      this.#run([nest.open, ...subject]),
      indent(branches),
      separator,
      this.leaf(nest.close),
    ]);
  }

  #nest(nest: Nest, before: string): Layout {
    const { children } = nest;
    const first = spelling(children[0]);
    if (spelling(nest) === 'CASE') return this.#caseExpression(nest);
    if (nest.open.kind === 'hint' || before === 'PATTERN' || children.length === 0)
      return this.#asWritten(nest);
    if (before === 'MATCH_RECOGNIZE') {
      return this.#enclose(
        nest,
        [this.#clauses(splitSections(children, MATCH_CLAUSES), BREAK)],
        BREAK,
      );
    }
    if (before === 'OVER' || first === 'PARTITION' || first === 'ORDER') {
      const clauses = this.#clauses(splitSections(children, WINDOW_CLAUSES), SPACE_OR_BREAK);
      return this.#enclose(nest, [clauses], NOTHING_OR_BREAK);
    }
    if (STARTS_QUERY.test(first)) {
      const standsAsTable = /^(FROM|JOIN|AS)$/.test(before);
      const clauses = this.#clauses(splitSections(children, QUERY_CLAUSES), SPACE_OR_BREAK);
      return this.#enclose(nest, [clauses], standsAsTable ? BREAK : NOTHING_OR_BREAK);
    }
    if (children.length === 1 && !children.some(isNest)) return this.#asWritten(nest);
    const terms = splitAfterCommas(children).length === 1 ? splitTerms(children) : null;
    const content = terms
      ? join(
          terms.map((term) => this.#run(term)),
          SPACE_OR_BREAK,
        )
      : this.#list(children);
    return this.#enclose(nest, content, NOTHING_OR_BREAK);
  }
}
