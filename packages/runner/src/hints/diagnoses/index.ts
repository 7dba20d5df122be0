import type { Diagnosis } from '../diagnosis';
import { COLUMN_NAME_DIAGNOSES } from './column-names';
import { COLUMN_TYPE_DIAGNOSES } from './column-types';
import { CONNECTOR_DIAGNOSES } from './connectors';
import { DIALECT_DIAGNOSES } from './dialects';
import { DOUBLE_QUOTE_DIAGNOSES } from './double-quotes';
import { EXHAUSTION_DIAGNOSES } from './exhaustion';
import { FUNCTION_DIAGNOSES } from './functions';
import { GROUPING_DIAGNOSES } from './grouping';
import { INTERVAL_DIAGNOSES } from './intervals';
import { MODE_DIAGNOSES } from './modes';
import { OTHER_PRODUCT_DIAGNOSES } from './other-products';
import { PASTED_TEXT_DIAGNOSES } from './pasted-text';
import { PATTERN_DIAGNOSES } from './patterns';
import { POSTGRES_CAST_DIAGNOSES } from './postgres-casts';
import { LEXER_DIAGNOSES, NAME_QUOTE_DIAGNOSES, OPTION_QUOTE_DIAGNOSES } from './quotes';
import { RESERVED_WORD_DIAGNOSES } from './reserved-word';
import { SYNTAX_DIAGNOSES } from './syntax';
import { TABLE_NAME_DIAGNOSES } from './table-names';
import { TABLE_DIAGNOSES } from './tables';
import { TEMPORAL_JOIN_DIAGNOSES } from './temporal-joins';
import { TIME_ATTRIBUTE_DIAGNOSES } from './time-attributes';
import { UPDATE_DIAGNOSES } from './updates';
import { VALUE_DIAGNOSES } from './values';
import { VERSION_DIAGNOSES } from './versions';
import { WRITE_DIAGNOSES } from './writes';
import { VALUES_SYNTAX_DIAGNOSES, WRITTEN_TYPE_DIAGNOSES } from './written-types';

/** The first diagnosis with advice wins, so those that know a cause come before those that guess. */
export const DIAGNOSES: readonly Diagnosis[] = [
  ...EXHAUSTION_DIAGNOSES,
  ...CONNECTOR_DIAGNOSES,
  ...PASTED_TEXT_DIAGNOSES,
  ...DOUBLE_QUOTE_DIAGNOSES,
  ...LEXER_DIAGNOSES,
  ...VERSION_DIAGNOSES,
  ...OTHER_PRODUCT_DIAGNOSES,
  ...TIME_ATTRIBUTE_DIAGNOSES,
  ...POSTGRES_CAST_DIAGNOSES,
  ...INTERVAL_DIAGNOSES,
  ...COLUMN_TYPE_DIAGNOSES,
  ...NAME_QUOTE_DIAGNOSES,
  ...RESERVED_WORD_DIAGNOSES,
  ...DIALECT_DIAGNOSES,
  ...FUNCTION_DIAGNOSES,
  ...OPTION_QUOTE_DIAGNOSES,
  ...VALUES_SYNTAX_DIAGNOSES,
  ...SYNTAX_DIAGNOSES,
  ...WRITE_DIAGNOSES,
  ...WRITTEN_TYPE_DIAGNOSES,
  ...TABLE_NAME_DIAGNOSES,
  ...COLUMN_NAME_DIAGNOSES,
  ...GROUPING_DIAGNOSES,
  ...TEMPORAL_JOIN_DIAGNOSES,
  ...UPDATE_DIAGNOSES,
  ...MODE_DIAGNOSES,
  ...PATTERN_DIAGNOSES,
  ...TABLE_DIAGNOSES,
  ...VALUE_DIAGNOSES,
];
