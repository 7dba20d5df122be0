package dev.streamfiddle.engine.budgets;

/**
 * Ends the work of one thread. It is an Error because Flink's functions turn an Exception into
 * NULL. Some catch even this, so whoever throws it has already settled that the work has failed.
 */
public final class OverBudget extends Error {
  private final Budget budget;

  public OverBudget(Budget budget, String message) {
    // One instance is thrown again and again, so it must gather nothing.
    super(message, null, false, false);
    this.budget = budget;
  }

  public Budget budget() {
    return budget;
  }
}
