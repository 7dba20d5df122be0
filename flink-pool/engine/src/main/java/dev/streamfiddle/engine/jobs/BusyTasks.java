package dev.streamfiddle.engine.jobs;

import dev.streamfiddle.engine.budgets.Budget;
import dev.streamfiddle.engine.budgets.OverBudget;
import dev.streamfiddle.engine.budgets.Tripwires;
import dev.streamfiddle.engine.budgets.Usage;
import dev.streamfiddle.engine.flink.RunningTask;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import org.apache.flink.runtime.taskmanager.Task;

/** Looks at the tasks that work without a pause, and stops those that one row has run away with. */
final class BusyTasks {
  private static final int ROW_SECONDS = Integer.getInteger("streamfiddle.row-seconds", 10);
  private static final long ROWS_FROM_ONE_ROW =
      Long.getLong("streamfiddle.rows-from-one-row", 1_000_000);

  /** An ordinary job is over before its threads have worked this long, and is never looked up. */
  private static final double BUSY_SECONDS = 0.15;

  private static final OverBudget CANCELLED = new OverBudget(Budget.ROW_TIME, "It was cancelled.");

  private final Jobs jobs;
  private final Overruns overruns;
  private volatile Map<Thread, Spell> spells = Map.of();

  record Owner(Job job, RunningTask task) {}

  /** The time for which a thread has been found at work at every look. */
  private static final class Spell {
    final Usage whole;
    volatile Usage sinceLastRow;
    volatile Owner owner;
    boolean lookedUp;
    Expansions expansions;
    long rowsMoved;
    Usage sinceCancelled;

    Spell(Thread thread) {
      whole = new Usage(thread);
      sinceLastRow = whole;
    }
  }

  BusyTasks(Jobs jobs, Overruns overruns) {
    this.jobs = jobs;
    this.overruns = overruns;
  }

  void review() {
    Map<Thread, Spell> now = new HashMap<>();
    for (Thread thread : jobs.running().isEmpty() ? List.<Thread>of() : RunningTask.allThreads()) {
      Thread.State state = thread.getState();
      if (state == Thread.State.RUNNABLE || state == Thread.State.BLOCKED) {
        now.put(thread, spells.containsKey(thread) ? spells.get(thread) : new Spell(thread));
      }
    }
    spells = now;
    now.forEach(this::review);
  }

  private void review(Thread thread, Spell spell) {
    if (!spell.lookedUp && spell.whole.cpuSeconds() > BUSY_SECONDS) {
      spell.lookedUp = true;
      spell.owner = ownerOf(thread).orElse(null);
      spell.rowsMoved = spell.owner == null ? 0 : spell.owner.task.rowsMoved();
    }
    if (spell.owner == null) {
      return;
    }
    Job job = spell.owner.job;
    RunningTask task = spell.owner.task;
    if (task.isEnding() || overruns.has(job)) {
      // Flink heeds a cancellation only between two rows.
      spell.sinceCancelled =
          spell.sinceCancelled == null ? new Usage(thread) : spell.sinceCancelled;
      if (overruns.has(job) || spell.sinceCancelled.cpuSeconds() > BUSY_SECONDS) {
        Tripwires.doom(thread, CANCELLED);
      }
      return;
    }
    long rowsMoved = task.rowsMoved();
    if (rowsMoved != spell.rowsMoved || !task.takesRows()) {
      spell.rowsMoved = rowsMoved;
      spell.sinceLastRow = new Usage(thread);
    }
    spell.expansions = spell.expansions == null ? new Expansions(job.describe()) : spell.expansions;
    if (spell.sinceLastRow.cpuSeconds() > ROW_SECONDS) {
      String problem = "Flink worked on one row for more than %d s, so the query was stopped.";
      overruns.end(job, new OverBudget(Budget.ROW_TIME, problem.formatted(ROW_SECONDS)));
    } else if (spell.expansions.mostFromOneRow(job) > ROWS_FROM_ONE_ROW) {
      String problem = "This query made more than %,d rows of one row, so it was stopped.";
      overruns.end(
          job,
          new OverBudget(
              Budget.ROWS_FROM_ONE_ROW, String.format(Locale.ROOT, problem, ROWS_FROM_ONE_ROW)));
    }
  }

  Optional<Owner> ownerOf(Thread thread) {
    if (RunningTask.mayOwn(thread)) {
      for (Job job : jobs.running()) {
        for (Task task : job.tasks()) {
          if (new RunningTask(task).threads().contains(thread)) {
            return Optional.of(new Owner(job, new RunningTask(task)));
          }
        }
      }
    }
    return Optional.empty();
  }

  List<String> busyJobs() {
    return spells.values().stream()
        .filter(spell -> spell.owner != null)
        .map(spell -> spell.owner.job.id())
        .distinct()
        .toList();
  }

  /** The most that each busy job can hold for the rows that it is working on. */
  Map<Job, Long> allocatedForRowsInHand() {
    Map<Job, Long> bytes = new HashMap<>();
    for (Spell spell : spells.values()) {
      if (spell.owner != null) {
        bytes.merge(spell.owner.job, spell.sinceLastRow.allocatedBytes(), Long::sum);
      }
    }
    return bytes;
  }
}
