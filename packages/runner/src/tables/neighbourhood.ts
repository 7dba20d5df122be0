import { writtenBy } from '@streamfiddle/core/validation';
import { hasOwnInput, type Fiddle } from '@streamfiddle/core/fiddles';
import type { RunScope } from '../run-scope';
import { tableReads, type KnownStatement } from '../script/known-statement';
import { findNeighbours, type Neighbours } from '../script/neighbours';
import { SharedStores } from './shared-stores';

/** What it means for a run that some of its tables are on one topic or path. */
export class Neighbourhood<Request extends Fiddle> {
  /** Here a topic's messages are with each of its tables, to be read by that table's own format. */
  readonly request: Request;
  readonly stores: SharedStores;
  readonly #neighbours: Neighbours;

  constructor(request: Request, statements: readonly KnownStatement[], scope: RunScope) {
    const neighbours = (this.#neighbours = findNeighbours(statements));
    this.request = this.#withSharedMessages(request);
    this.stores = new SharedStores({
      neighbours,
      scope,
      hasData: (table) => hasOwnInput(this.request, table),
    });
  }

  of(table: string): string[] {
    return [...(this.#neighbours.sharing.get(table) ?? [])];
  }

  /** With those that get the rows by way of their topic or path. */
  tablesWrittenBy(statement: KnownStatement): string[] {
    return writtenBy(statement).flatMap(({ name }) => [name, ...this.of(name)]);
  }

  /** The tables whose table data the statement reads by way of another. */
  lendersTo(statement: KnownStatement): string[] {
    return tableReads(statement).flatMap(({ name }) => this.lendersOf(name));
  }

  lendersOf(table: string): string[] {
    if (hasOwnInput(this.request, table)) return [];
    return this.of(table).filter((other) => hasOwnInput(this.request, other));
  }

  noticeLoops(scope: RunScope): void {
    for (const [read, written] of this.#neighbours.loops) {
      scope.notice(
        `${written} is written from ${read}, and both have one topic or path. In production ${read} would get those rows too; here they are kept apart.`,
        written,
        { unlike: { kind: 'stand-in' } },
      );
    }
  }

  #withSharedMessages(request: Request): Request {
    const { messages, messageEnvelope = {} } = request;
    if (!messages) return request;
    const shared = { messages: { ...messages }, messageEnvelope: { ...messageEnvelope } };
    for (const [owner, text] of Object.entries(messages)) {
      const envelope = messageEnvelope[owner];
      for (const table of this.of(owner).filter((other) => !hasOwnInput(request, other))) {
        shared.messages[table] = text;
        if (envelope) shared.messageEnvelope[table] = envelope;
      }
    }
    return { ...request, ...shared };
  }
}
