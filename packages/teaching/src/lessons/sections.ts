import type { Token } from 'markdown-it';
import {
  isBareAside,
  readAsideHeading,
  soundsSecret,
  type AsideHeading,
  type HeadingStyle,
} from './asides';
import { parseProse } from './prose';

export type Report = (line: number, message: string) => void;

/** The blocks that mean something to a lesson, by the words after their opening fence. */
const ROLES = [
  'sql schema',
  'sql query',
  'sql solution',
  'sql solution schema',
  'sql wrong',
  'sql wrong schema',
  'yaml settings',
] as const;
export type Role = (typeof ROLES)[number] | 'csv data' | 'csv hidden';

const TABLE_ROLE = /^csv (?:(data)|hidden(?:-([1-9]))?) (.+)$/;
const ROLE_WORD = /^(schema|query|solution|wrong|settings|data|hidden)$/i;

export interface Block {
  role: Role;
  /** For table data: the table, and which hidden set it belongs to. */
  table: string;
  set: number;
  text: string;
  /** Of the block's first line of content. */
  line: number;
}

/** A heading and all up to the next one that means something. */
export interface Section {
  depth: number;
  heading: string;
  aside?: AsideHeading['kind'] | undefined;
  line: number;
  prose: Token[];
  blocks: Block[];
}

export function lineOf(token: Token): number {
  return (token.map?.[0] ?? 0) + 1;
}

/** Null for a fence that is only an illustration. */
function readBlock(token: Token, report: Report): Block | null {
  const words = token.info.trim().split(/\s+/);
  const info = words.join(' ');
  if (words.length === 1 && !ROLE_WORD.test(info)) return null;

  const line = lineOf(token);
  const block = { table: '', set: 0, text: token.content.replace(/\n$/, ''), line: line + 1 };
  const role = ROLES.find((known) => known === info);
  const [, visible, set = '1', table] = TABLE_ROLE.exec(info) ?? [];
  // Refusing the rest matters: a misspelt solution would otherwise be shown as an illustration.
  if (token.level > 0) {
    report(line, `A "${info}" block cannot be inside a list or a quotation.`);
  } else if (role) {
    return { ...block, role };
  } else if (table) {
    const text = token.content;
    return { ...block, role: visible ? 'csv data' : 'csv hidden', table, set: Number(set), text };
  } else {
    const known = [...ROLES, 'csv data <table>', 'csv hidden <table>'].join(', ');
    report(line, `"${info}" is not a kind of block. The kinds are: ${known}.`);
  }
  return null;
}

function isUnclosed(fence: Token): boolean {
  // An opening fence inside a block means that the block ran on over the next one.
  return fence.content.split('\n').some((line) => line.startsWith(fence.markup));
}

function plainText(inline: Token | undefined): string {
  return (inline?.children ?? [])
    .map((child) => child.content)
    .join('')
    .trim();
}

function asidesOf(pageHeading: string): AsideHeading['kind'][] {
  if (/^exercise\s*:/i.test(pageHeading)) return ['hint', 'explanation'];
  return /^predict\s*:/i.test(pageHeading) ? ['explanation'] : [];
}

/** Whether the first thing below a heading, blocks aside, is text that learners would see. */
function headsText(tokens: Token[], start: number): boolean {
  for (let index = start; index < tokens.length; index++) {
    const token = tokens[index];
    if (token?.type !== 'fence' || !/\s/.test(token.info.trim()))
      return token?.type !== 'heading_open';
  }
  return false;
}

/** Cuts a lesson at its title, its pages, and their hints and explanations. */
export function readSections(markdown: string, style: HeadingStyle, report: Report): Section[] {
  let section: Section = { depth: 0, heading: '', line: 1, prose: [], blocks: [] };
  const sections = [section];
  const tokens = parseProse(markdown, () => {
    const message =
      'Tables or links would make this text many times its size. Write out each cell and address.';
    if (style === 'lenient') report(1, message);
  });
  let allowed: AsideHeading['kind'][] = [];
  for (let index = 0; index < tokens.length; index++) {
    const token = tokens[index];
    if (!token) break;
    if (token.type === 'heading_open' && token.level === 0) {
      const depth = Number(token.tag.slice(1));
      const heading = plainText(tokens[index + 1]);
      const line = lineOf(token);
      const aside = readAsideHeading(heading, depth, allowed);
      const inTheOpen = allowed.length > 0 && !aside;
      if (inTheOpen && depth === 2 && isBareAside(heading)) {
        report(line, `"${heading}" begins a page that every learner sees. Write "### ${heading}".`);
      } else if (
        inTheOpen &&
        depth > 2 &&
        !section.aside &&
        soundsSecret(heading) &&
        headsText(tokens, index + 3)
      ) {
        const advice =
          'To hold it back, write "### Hint" or "### Explanation". Otherwise, reword it.';
        report(line, `Learners would see "${heading}" at once. ${advice}`);
      }
      if (depth <= 2) allowed = style === 'exact' ? [] : asidesOf(heading);
      if (depth <= 2 || aside) {
        section = { depth, heading, aside: aside?.kind, line, prose: [], blocks: [] };
        sections.push(section);
        if (aside?.titled) section.prose.push(...tokens.slice(index, index + 3));
        index += 2;
        continue;
      }
    }
    if (token.type === 'fence' && isUnclosed(token)) {
      report(
        lineOf(token),
        `This block is not closed. End it with ${token.markup} on its own line.`,
      );
    }
    const block = token.type === 'fence' ? readBlock(token, report) : null;
    if (block) section.blocks.push(block);
    else section.prose.push(token);
  }
  return sections;
}
