import type {
  Column,
  IntegerKind,
  LogicalType,
  RowField,
  TypeShape,
} from '@streamfiddle/core/tables';

export type { IntegerKind, RowField };
export type DataType = LogicalType;

export const INTEGER_BITS: Readonly<Record<IntegerKind, number>> = {
  TINYINT: 8,
  SMALLINT: 16,
  INT: 32,
  BIGINT: 64,
};

const TOKEN = /`(?:[^`]|``)*`|'(?:[^']|'')*'|\*\w+\*|[\p{L}\p{N}_$]+|\S/gu;

class TypeParser {
  readonly #tokens: string[];
  #next = 0;

  constructor(text: string) {
    // Flink marks time attributes with *ROWTIME* and *PROCTIME*; the values are the same.
    this.#tokens = (text.match(TOKEN) ?? []).filter((token) => !/^\*\w+\*$/.test(token));
  }

  type(): DataType {
    let type: DataType = { ...this.#shape(), nullable: this.#nullable() };
    for (let kind; (kind = (['ARRAY', 'MULTISET'] as const).find((word) => this.#accept(word)));) {
      type = { kind, element: type, nullable: this.#nullable() };
    }
    return type;
  }

  #shape(): TypeShape {
    const name = this.#take().toUpperCase();
    switch (name) {
      case 'STRING':
      case 'VARCHAR':
      case 'CHAR':
        return { kind: 'STRING', length: this.#arguments()[0] ?? (name === 'CHAR' ? 1 : null) };
      case 'BYTES':
      case 'VARBINARY':
      case 'BINARY':
        return { kind: 'BYTES', length: this.#arguments()[0] ?? (name === 'BINARY' ? 1 : null) };
      case 'BOOLEAN':
      case 'TINYINT':
      case 'SMALLINT':
      case 'INT':
      case 'BIGINT':
      case 'FLOAT':
      case 'DATE':
      case 'VARIANT':
        return { kind: name };
      case 'INTEGER':
        return { kind: 'INT' };
      case 'DOUBLE':
        this.#accept('PRECISION');
        return { kind: 'DOUBLE' };
      case 'DECIMAL':
      case 'DEC':
      case 'NUMERIC': {
        const [precision = 10, scale = 0] = this.#arguments();
        return { kind: 'DECIMAL', precision, scale };
      }
      case 'TIME':
      case 'TIMESTAMP':
      case 'TIMESTAMP_LTZ': {
        const [precision = name === 'TIME' ? 0 : 6] = this.#arguments();
        const local = this.#accept('WITH', 'LOCAL', 'TIME', 'ZONE');
        this.#accept('WITHOUT', 'TIME', 'ZONE');
        return { kind: local ? 'TIMESTAMP_LTZ' : name, precision };
      }
      case 'INTERVAL':
        return this.#interval();
      case 'ARRAY':
      case 'MULTISET':
        return { kind: name, element: this.#enclosed(() => this.type())[0] ?? UNKNOWN };
      case 'MAP': {
        const [key = UNKNOWN, value = UNKNOWN] = this.#enclosed(() => this.type());
        return { kind: 'MAP', key, value };
      }
      case 'ROW':
        return { kind: 'ROW', fields: this.#enclosed(() => this.#field()) };
      default:
        this.#enclosed(() => this.#skipItem());
        return { kind: 'OTHER' };
    }
  }

  #interval(): TypeShape {
    const unit = /^(YEAR|MONTH)$/i.test(this.#take()) ? 'months' : 'milliseconds';
    this.#arguments();
    if (this.#accept('TO')) this.#take();
    this.#arguments();
    return { kind: 'INTERVAL', unit };
  }

  #field(): RowField {
    const token = this.#take();
    const name = token.startsWith('`') ? token.slice(1, -1).replaceAll('``', '`') : token;
    const type = this.type();
    this.#skipItem();
    return { name, type };
  }

  #nullable(): boolean {
    return this.#accept('NULL') || !this.#accept('NOT', 'NULL');
  }

  #arguments(): number[] {
    return this.#enclosed(() => Number(this.#take()));
  }

  /** The comma-separated items between brackets, if a bracket comes next. */
  #enclosed<Item>(readItem: () => Item): Item[] {
    if (!this.#accept('<') && !this.#accept('(')) return [];
    if (this.#accept('>') || this.#accept(')')) return [];
    const items = [readItem()];
    while (this.#take() === ',') items.push(readItem());
    return items;
  }

  #skipItem(): void {
    while (![',', '>', ')'].includes(this.#tokens[this.#next] ?? ',')) {
      this.#take();
      this.#enclosed(() => this.#skipItem());
    }
  }

  #take(): string {
    return this.#tokens[this.#next++] ?? '';
  }

  #accept(...words: string[]): boolean {
    const found = words.every((word, i) => this.#tokens[this.#next + i]?.toUpperCase() === word);
    if (found) this.#next += words.length;
    return found;
  }
}

const UNKNOWN: DataType = { kind: 'OTHER', nullable: true };

/** Reads a type as Flink or its DDL writes it. Whatever is not understood is of kind OTHER. */
export function parseDataType(text: string): DataType {
  return new TypeParser(text).type();
}

/** Flink's own structure. Text is read only for a column that Flink did not give, or that 0.1.0 stored. */
export function typeOf({ type, logicalType }: Column): DataType {
  return logicalType ?? parseDataType(type);
}

export function isInteger(type: DataType): type is DataType & { kind: IntegerKind } {
  return type.kind in INTEGER_BITS;
}

export function isNumeric(type: DataType): boolean {
  return isInteger(type) || ['DECIMAL', 'FLOAT', 'DOUBLE'].includes(type.kind);
}
