package dev.streamfiddle.engine.jobs;

import dev.streamfiddle.engine.facts.OperatorFacts;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;

/** Counts the rows that a job makes of one row, as UNNEST after UNNEST does. */
final class Expansions {
  private static final Set<String> EXPANDING = Set.of("correlate", "window-table-function");
  private static final Set<String> ROW_BY_ROW = Set.of("calc", "expand");

  /** For each expanding operator, the first in its unbroken line of such and row-by-row ones. */
  private final Map<Integer, Integer> origins = new HashMap<>();

  /**
   * For each expanding operator, the counters when its origin was first seen at its present row.
   */
  private final Map<Integer, Mark> marks = new HashMap<>();

  private record Mark(long taken, long made) {}

  Expansions(Job.Description job) {
    Map<Integer, Integer> lines = new HashMap<>();
    for (OperatorFacts operator : job.operators()) {
      Integer origin = operator.inputs.size() == 1 ? lines.get(operator.inputs.get(0)) : null;
      if (EXPANDING.contains(operator.kind)) {
        lines.put(operator.id, origin == null ? operator.id : origin);
        origins.put(operator.id, lines.get(operator.id));
      } else if (ROW_BY_ROW.contains(operator.kind)) {
        lines.put(operator.id, origin);
      }
    }
  }

  /** At least so many rows have been made of a row that is still being expanded. */
  long mostFromOneRow(Job job) {
    if (origins.isEmpty()) {
      return 0;
    }
    Map<Integer, Job.Progress> counters = new HashMap<>();
    job.counters().forEach(progress -> counters.put(progress.id(), progress));
    long most = 0;
    for (Map.Entry<Integer, Integer> entry : origins.entrySet()) {
      Mark now =
          new Mark(counters.get(entry.getValue()).rowsIn(), counters.get(entry.getKey()).rowsOut());
      Mark first = marks.merge(entry.getKey(), now, (old, it) -> old.taken == it.taken ? old : it);
      most = Math.max(most, now.made - first.made);
    }
    return most;
  }
}
