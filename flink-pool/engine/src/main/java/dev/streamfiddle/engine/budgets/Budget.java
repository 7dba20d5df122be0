package dev.streamfiddle.engine.budgets;

/** What a statement can use too much of. */
public enum Budget {
  PLANNING,
  CHECK,
  ROW_TIME,
  ROWS_FROM_ONE_ROW,
  VALUE,
  STATE,
  MEMORY
}
