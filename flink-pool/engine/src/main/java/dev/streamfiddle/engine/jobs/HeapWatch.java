package dev.streamfiddle.engine.jobs;

import dev.streamfiddle.engine.budgets.Budget;
import dev.streamfiddle.engine.budgets.BudgetedRequest;
import dev.streamfiddle.engine.budgets.OverBudget;
import dev.streamfiddle.engine.flink.HeldMemory;
import dev.streamfiddle.engine.flink.RunningTask;
import java.lang.management.ManagementFactory;
import java.lang.management.MemoryPoolMXBean;
import java.lang.management.MemoryType;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BooleanSupplier;

/** Runs share one heap. When it fills, this ends whatever holds most of it. */
final class HeapWatch {
  /** Of the long-lived part of the heap. */
  private static final double SUSPECT_SHARE = 0.85;

  private static final double FULL_SHARE = 0.7;
  private static final double LEAST_GUILTY_SHARE = 0.02;

  /** Of each large collection. The second look is for state that a few keys hold. */
  private static final int[] SAMPLES = {128, 16_384};

  /** What about a thousand runs leave behind. */
  private static final long LITTER_BYTES = 16L << 20;

  /** A collection would hold up a statement, so a lull is used for one well before it is due. */
  private static final Duration LULL = Duration.ofSeconds(5);

  /** Whatever was ended holds its memory for a moment, and nobody else must be blamed for that. */
  private static final Duration RELEASE = Duration.ofSeconds(5);

  private static final long PAUSE_MILLISECONDS = 250;

  private static final OverBudget STATE =
      new OverBudget(
          Budget.STATE, "This query's state was filling the engine's memory, so it was stopped.");
  private static final OverBudget WORK =
      new OverBudget(
          Budget.MEMORY, "Flink's work on this statement was filling the engine's memory.");

  private final MemoryPoolMXBean oldGeneration =
      ManagementFactory.getMemoryPoolMXBeans().stream()
          .filter(pool -> pool.getType() == MemoryType.HEAP && pool.isUsageThresholdSupported())
          .findFirst()
          .orElseThrow();
  private final Jobs jobs;
  private final BusyTasks tasks;
  private final Overruns overruns;

  private record Holder(long bytes, Runnable end, BooleanSupplier holdsOn) {}

  HeapWatch(Jobs jobs, BusyTasks tasks, Overruns overruns) {
    this.jobs = jobs;
    this.tasks = tasks;
    this.overruns = overruns;
  }

  void review() throws InterruptedException {
    if (used() < share(SUSPECT_SHARE)) {
      tidyIfIdle();
      return;
    }
    // Much of it may be garbage, which only a full collection shows.
    System.gc();
    if (used() < share(FULL_SHARE)) {
      return;
    }
    List<Holder> culprits = culprits();
    culprits.forEach(culprit -> culprit.end.run());
    long deadline = System.nanoTime() + RELEASE.toNanos();
    do {
      Thread.sleep(PAUSE_MILLISECONDS);
    } while (System.nanoTime() < deadline
        && (culprits.isEmpty() || culprits.stream().anyMatch(it -> it.holdsOn.getAsBoolean())));
  }

  /** Left alone, the JVM would let the garbage of ended jobs grow to hundreds of megabytes. */
  private void tidyIfIdle() {
    long growth = used() - oldGeneration.getCollectionUsage().getUsed();
    boolean lull = jobs.sinceLastStatement().compareTo(LULL) > 0;
    if (growth > (lull ? LITTER_BYTES / 4 : LITTER_BYTES)
        && jobs.running().isEmpty()
        && BudgetedRequest.all().isEmpty()) {
      System.gc();
    }
  }

  private long used() {
    return oldGeneration.getUsage().getUsed();
  }

  private long share(double share) {
    return (long) (oldGeneration.getUsage().getMax() * share);
  }

  /** Checks go before any run. Otherwise the greatest holder goes, or all that tie. */
  private List<Holder> culprits() {
    long least = share(LEAST_GUILTY_SHARE);
    List<Holder> checks =
        BudgetedRequest.all().stream()
            .filter(it -> it.isExpendable() && !it.isEnding() && it.allocatedBytes() >= least)
            .map(it -> holder(it, it.allocatedBytes()))
            .toList();
    if (!checks.isEmpty()) {
      return checks;
    }
    long used = used();
    Map<Job, Long> states = statesWithin(used);
    // Work in hand cannot be measured. It holds no more than it has allocated, nor than is left.
    long rest = used - sum(states);
    List<Holder> holders = new ArrayList<>();
    states.forEach(
        (job, state) -> {
          long inHand = Math.min(rest, tasks.allocatedForRowsInHand(job));
          OverBudget reason = state >= inHand ? STATE : WORK;
          holders.add(
              new Holder(Math.max(state, inHand), () -> overruns.end(job, reason), job::isRunning));
        });
    for (BudgetedRequest request : BudgetedRequest.all()) {
      holders.add(holder(request, Math.min(rest, request.allocatedBytes())));
    }
    long most = holders.stream().map(Holder::bytes).max(Comparator.naturalOrder()).orElse(0L);
    return holders.stream().filter(it -> it.bytes == most && most >= least).toList();
  }

  private static Holder holder(BudgetedRequest request, long bytes) {
    return new Holder(
        bytes, () -> request.end(WORK), () -> BudgetedRequest.all().contains(request));
  }

  private Map<Job, Long> statesWithin(long used) {
    Map<Job, Long> states = new HashMap<>();
    for (int samples : SAMPLES) {
      for (Job job : jobs.running()) {
        List<RunningTask> running = job.tasks().stream().map(RunningTask::new).toList();
        states.merge(job, HeldMemory.of(running, samples), Math::max);
      }
      if (sum(states) > used / 2) {
        break;
      }
    }
    return states;
  }

  private static long sum(Map<Job, Long> states) {
    return states.values().stream().mapToLong(Long::longValue).sum();
  }
}
