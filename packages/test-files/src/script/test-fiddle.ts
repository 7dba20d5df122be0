import {
  madeChoices,
  messageFields,
  type Fiddle,
  type Flink,
  type TableMessages,
} from '@streamfiddle/core/fiddles';
import { commonAddress, connectorTraits, type Table } from '@streamfiddle/core/tables';
import { named, writtenBy, type Validation } from '@streamfiddle/core/validation';
import { asPrintedBy } from '@streamfiddle/sql';
import { detectEnvelope } from '@streamfiddle/table-data/messages';
import { Malformed, placeText } from '../format/place';
import type { Given, TestCase, TextSource } from '../format/test-file';
import { noRows, readGivenRows } from '../rows/given-rows';
import type { Importer } from '../rows/written-rows';
import type { TestScript } from './test-script';

/** What a test needs from the command, or from the page. */
export interface TestHost {
  bytesOf(source: TextSource): Uint8Array;
  textOf(source: TextSource): string;
  validate(fiddle: Fiddle): Promise<Validation>;
  importFile: Importer;
}

export interface TestFiddle {
  fiddle: Fiddle;
  validation: Validation;
  /** What was assumed in reading the given rows. */
  notes: string[];
  /** The tables that are read and were given nothing. */
  leftEmpty: string[];
}

export function listed(names: readonly string[]): string {
  const shown = names.slice(0, 20).join(', ');
  return names.length > 20 ? `${shown} and more` : shown || 'none';
}

function tableOf({ table: name, place }: Given, { tables, error }: Validation): Table | undefined {
  const table = tables.find((each) => each.name === name);
  if (table?.kind === 'table' || (!table && error)) return table;
  const names = listed(tables.filter(({ kind }) => kind === 'table').map((each) => each.name));
  const problem = table
    ? `${name} is a view, and only a table takes rows`
    : `The SQL declares no table ${name}`;
  throw new Malformed({ place, message: `${problem}. Its tables are: ${names}.` });
}

function endsByItself({ connector, options = {} }: Table): boolean {
  const isBounded = 'number-of-rows' in options || Object.values(options).includes('sequence');
  return connectorTraits(connector).storage === 'generator' && isBounded;
}

/** A run would make up rows for these, and a test must not depend on such rows. */
function unfedTables({ tables, statements }: Validation, given: Given[]): Table[] {
  const read = new Set(statements.flatMap((it) => named(it, 'reads')).map(({ name }) => name));
  const fedNames = new Set([
    ...given.map(({ table }) => table),
    ...statements.flatMap(writtenBy).map(({ name }) => name),
  ]);
  const fed = tables.filter(({ name }) => fedNames.has(name));
  return tables.filter(
    (table) =>
      table.kind === 'table' &&
      read.has(table.name) &&
      !endsByItself(table) &&
      !fed.some((other) => other === table || commonAddress(table, other)),
  );
}

/** The fiddle that a test runs. Throws Malformed. */
export async function fiddleOfTest(
  test: TestCase,
  flink: Flink,
  script: TestScript,
  host: TestHost,
): Promise<TestFiddle> {
  const bare = { ...script.panels, ...test.fields, ...madeChoices({ flink }) };
  // Only which tables have rows matters to a validation, so tests of one job can share it.
  const names = test.given.map(({ table }) => table).sort();
  const validation = await host.validate({
    ...bare,
    data: Object.fromEntries(names.map((name) => [name, ''])),
  });
  const notes: string[] = [];
  const data: [string, string][] = [];
  const messages: [string, TableMessages][] = [];
  for (const given of test.given) {
    const { source } = given;
    const table = tableOf(given, validation);
    const note = (message: string): void =>
      void notes.push(`${'file' in source ? source.file : placeText(given.place)}: ${message}`);
    if (given.form === 'rows') {
      const read = await readGivenRows(
        { source, bytes: host.bytesOf(source) },
        table,
        test.reading,
        host.importFile,
      );
      read.notes.forEach(note);
      data.push([given.table, read.csv]);
      continue;
    }
    const text = host.textOf(source);
    const envelope = given.envelope ?? detectEnvelope(text) ?? 'none';
    if (envelope !== 'none' && !given.envelope)
      note(`Read as messages${asPrintedBy(envelope)}. Say envelope: none if they are bare.`);
    messages.push([given.table, envelope === 'none' ? { text } : { text, envelope }]);
  }
  const unfed = unfedTables(validation, test.given);
  for (const table of unfed) data.push([table.name, noRows(table)]);
  return {
    fiddle: { ...bare, data: Object.fromEntries(data), ...messageFields(messages) },
    validation,
    notes,
    leftEmpty: unfed.map(({ name }) => name),
  };
}
