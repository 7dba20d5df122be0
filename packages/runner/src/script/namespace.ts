import type { ParsedStatement } from '@streamfiddle/flink-pool';

const DEFAULT_CATALOG = 'default_catalog';
const DEFAULT_DATABASE = 'default_database';

/** The catalog and the database in use, as a script goes. */
export class Namespace {
  #catalog = DEFAULT_CATALOG;
  #database = DEFAULT_DATABASE;
  readonly #defaultDatabases = new Map<string, string>();

  /** Completes a name as it is written. The default catalog is left out. */
  pathOf(written: readonly string[]): string[] {
    const path = [
      ...[this.#catalog, this.#database].slice(0, Math.max(0, 3 - written.length)),
      ...written,
    ].slice(-3);
    return path[0] === DEFAULT_CATALOG ? path.slice(1) : path;
  }

  follow({ command, catalog, names }: ParsedStatement['facts']): void {
    if (catalog?.database) this.#defaultDatabases.set(catalog.name, catalog.database);
    if (command === 'USE_CATALOG' && catalog && catalog.name !== this.#catalog) {
      this.#catalog = catalog.name;
      this.#database = this.#defaultDatabases.get(catalog.name) ?? DEFAULT_DATABASE;
    }
    const used = names.find(({ role }) => role === 'USES')?.path ?? [];
    this.#catalog = used.at(-2) ?? this.#catalog;
    this.#database = used.at(-1) ?? this.#database;
  }
}
