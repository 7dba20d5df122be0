import { isWord, optionValue, type TableReference, tablesRead, type Token } from '../sql';
import type { Table } from '../tables/table';
import { declarationOf, type Scene, tableNamed } from './scene';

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
  const declaration = declarationOf(scene, name);
  return (
    declaration !== undefined &&
    !Object.hasOwn(scene.fiddle.data, name) &&
    ['datagen', 'faker'].includes(optionValue(declaration, 'connector') ?? '') &&
    !declaration.options.has('number-of-rows')
  );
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
