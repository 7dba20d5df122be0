import type { Rule } from '../rule';
import { COLUMN_NAME_RULES } from './column-names';
import { COLUMN_TYPE_RULES } from './column-types';
import { DIALECT_RULES } from './dialects';
import { EXHAUSTION_RULES } from './exhaustion';
import { FUNCTION_RULES } from './functions';
import { GROUPING_RULES } from './grouping';
import { INTERVAL_RULES } from './intervals';
import { MODE_RULES } from './modes';
import { OTHER_PRODUCT_RULES } from './other-products';
import { PASTED_TEXT_RULES } from './pasted-text';
import { PATTERN_RULES } from './patterns';
import { LEXER_RULES, NAME_QUOTE_RULES, OPTION_QUOTE_RULES } from './quotes';
import { RESERVED_WORD_RULES } from './reserved-word';
import { SYNTAX_RULES } from './syntax';
import { TABLE_NAME_RULES } from './table-names';
import { TABLE_RULES } from './tables';
import { TEMPORAL_JOIN_RULES } from './temporal-joins';
import { TIME_ATTRIBUTE_RULES } from './time-attributes';
import { UPDATE_RULES } from './updates';
import { VALUE_RULES } from './values';
import { WRITE_RULES } from './writes';
import { VALUES_SYNTAX_RULES, WRITTEN_TYPE_RULES } from './written-types';

/** The first rule with advice wins, so those that know a cause come before those that guess. */
export const RULES: readonly Rule[] = [
  ...EXHAUSTION_RULES,
  ...PASTED_TEXT_RULES,
  ...LEXER_RULES,
  ...OTHER_PRODUCT_RULES,
  ...TIME_ATTRIBUTE_RULES,
  ...INTERVAL_RULES,
  ...COLUMN_TYPE_RULES,
  ...NAME_QUOTE_RULES,
  ...RESERVED_WORD_RULES,
  ...DIALECT_RULES,
  ...FUNCTION_RULES,
  ...OPTION_QUOTE_RULES,
  ...VALUES_SYNTAX_RULES,
  ...SYNTAX_RULES,
  ...WRITE_RULES,
  ...WRITTEN_TYPE_RULES,
  ...TABLE_NAME_RULES,
  ...COLUMN_NAME_RULES,
  ...GROUPING_RULES,
  ...TEMPORAL_JOIN_RULES,
  ...UPDATE_RULES,
  ...MODE_RULES,
  ...PATTERN_RULES,
  ...TABLE_RULES,
  ...VALUE_RULES,
];
