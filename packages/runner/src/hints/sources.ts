import { connectorTraits, type Table } from '@streamfiddle/core/tables';
import {
  dottedName,
  isWord,
  nameOfPath,
  openingIndex,
  type TableReference,
  tablesRead,
  type Token,
} from '@streamfiddle/sql';
import {
  declarationOf,
  type PanelDeclaration,
  type PanelStatement,
  type Scene,
  tableNamed,
} from './scene';

/** The names of the tables that these tokens read, through any views. */
export function sourceNames(scene: Scene, tokens: readonly Token[] = scene.tokens): string[] {
  const names = new Set(tablesRead(tokens).map(({ name }) => name));
  // A set visits what is added while it is walked, and nothing twice.
  for (const name of names) {
    const declaration = declarationOf(scene, name);
    if (declaration?.kind !== 'view') continue;
    for (const read of tablesRead(declaration.tokens)) names.add(read.name);
  }
  return [...names].filter((name) => tableNamed(scene, name)?.kind === 'table');
}

export function sourceTables(scene: Scene, tokens?: readonly Token[]): Table[] {
  return sourceNames(scene, tokens).flatMap((name) => tableNamed(scene, name) ?? []);
}

/** Whether the table is a generator that has been given no end. */
export function isEndless(scene: Scene, name: string): boolean {
  return (
    !Object.hasOwn({ ...scene.fiddle.data, ...scene.fiddle.messages }, name) &&
    connectorTraits(tableNamed(scene, name)?.connector ?? null).storage === 'generator' &&
    !lineageOf(scene, name).some(({ options }) => options.has('number-of-rows'))
  );
}

/** A table's declaration, then those that it takes options from with LIKE. */
export function lineageOf(scene: Scene, name: string): PanelDeclaration[] {
  const names = new Set([name]);
  const lineage: PanelDeclaration[] = [];
  for (const each of names) {
    const declaration = declarationOf(scene, each);
    if (!declaration) break;
    lineage.push(declaration);
    const { tokens } = declaration;
    const like = tokens.findIndex(
      (token, index) => isWord(token, 'LIKE') && openingIndex(tokens, index) < 0,
    );
    if (like >= 0) names.add(nameOfPath(dottedName(tokens, like + 1)));
  }
  return lineage;
}

/** The failed statement, then each view that it reads, however deep, as if that had failed. */
export function throughViews(scene: Scene): Scene[] {
  const scopes = new Set<PanelStatement>([scene]);
  for (const { tokens } of scopes) {
    for (const { name } of tablesRead(tokens)) {
      const declaration = declarationOf(scene, name);
      if (declaration?.kind === 'view') scopes.add(declaration);
    }
  }
  return [...scopes].map(({ panel, tokens }) => ({ ...scene, panel, tokens }));
}

/** Whether batch mode takes everything that the script reads and does. */
export function runsInBatch(scene: Scene): boolean {
  return scene.script.every(
    ({ tokens }) =>
      !tokens.some((token) => isWord(token, 'PROCTIME', 'SYSTEM_TIME', 'CURRENT_WATERMARK')) &&
      !sourceNames(scene, tokens).some((name) => isEndless(scene, name)),
  );
}

/** The reference that a column's qualifier stands for. */
export function referenceFor(scene: Scene, qualifier: string): TableReference | undefined {
  return tablesRead(scene.tokens).find(({ name, alias }) => (alias ?? name) === qualifier);
}

/** Where the failed statement names this table, if it does. */
export function placeOfTable(scene: Scene, name: string): Token[] | undefined {
  return tablesRead(scene.tokens).find((reference) => reference.name === name)?.tokens;
}
