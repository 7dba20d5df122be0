package dev.streamfiddle.engine.jobs;

import dev.streamfiddle.engine.budgets.Budget;
import dev.streamfiddle.engine.budgets.BudgetedRequest;
import dev.streamfiddle.engine.budgets.OverBudget;
import dev.streamfiddle.engine.flink.HeldMemory;
import dev.streamfiddle.engine.flink.RunningTask;
import java.lang.management.ManagementFactory;
import java.lang.management.MemoryPoolMXBean;
import java.lang.management.MemoryType;
import java.lang.ref.WeakReference;
import java.time.Duration;
import java.util.ArrayList;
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
  private static final double WORK_SHARE = 0.25;

  /** What Flink itself holds, and then for each job besides its state. */
  private static final long ENGINE_BYTES = 64L << 20;

  private static final long JOB_BYTES = 1L << 20;

  /** Of each large collection. The second look is for state that a few keys hold. */
  private static final int[] SAMPLES = {128, 16_384};

  /** What about a thousand runs leave behind. */
  private static final long LITTER_BYTES = 16L << 20;

  /** A collection would hold up a statement, so a lull is used for one well before it is due. */
  private static final Duration LULL = Duration.ofSeconds(5);

  /** Whatever was ended holds its memory for a moment, and nobody else must be blamed for that. */
  private static final Duration RELEASE = Duration.ofSeconds(5);

  /** Each look at a full heap stops every run for a collection. */
  private static final long PAUSE_MILLISECONDS = 700;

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
  private List<Holder> ended = List.of();
  private long endedAt;

  private record Holder(long bytes, Runnable end, BooleanSupplier holdsOn) {}

  HeapWatch(Jobs jobs, BusyTasks tasks, Overruns overruns) {
    this.jobs = jobs;
    this.tasks = tasks;
    this.overruns = overruns;
  }

  void review() throws InterruptedException {
    if (used() < share(SUSPECT_SHARE)) {
      ended = List.of();
      tidyIfIdle();
      return;
    }
    // Much of it may be garbage, which only a full collection shows.
    System.gc();
    if (used() < share(FULL_SHARE)) {
      return;
    }
    boolean releasing =
        System.nanoTime() - endedAt < RELEASE.toNanos()
            && ended.stream().anyMatch(it -> it.holdsOn.getAsBoolean());
    if (!releasing) {
      ended = culprits();
      endedAt = System.nanoTime();
      ended.forEach(culprit -> culprit.end.run());
    }
    Thread.sleep(PAUSE_MILLISECONDS);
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

  /**
   * Checks go before any run. Then work in hand, if much is not state, or else the largest state.
   */
  private List<Holder> culprits() {
    long least = share(LEAST_GUILTY_SHARE);
    List<Holder> checks =
        BudgetedRequest.all().stream()
            .filter(it -> it.isExpendable() && !it.isEnding() && it.allocatedBytes() >= least)
            .map(HeapWatch::holder)
            .toList();
    if (!checks.isEmpty()) {
      return checks;
    }
    long live = Runtime.getRuntime().totalMemory() - Runtime.getRuntime().freeMemory();
    Map<Job, Long> states = statesWithin(live - ENGINE_BYTES);
    long unexplained = live - ENGINE_BYTES - JOB_BYTES * states.size() - sum(states);
    List<Holder> work = greediestWork();
    long explicable = Math.min(unexplained, work.stream().mapToLong(Holder::bytes).sum());
    if (explicable >= share(WORK_SHARE)) {
      return work;
    }
    return states.entrySet().stream()
        .filter(state -> state.getValue() >= least || sum(states) >= live / 2)
        .max(Map.Entry.comparingByValue())
        .map(state -> holder(state.getKey(), state.getValue(), STATE))
        .stream()
        .toList();
  }

  /**
   * What a plan or one row's work holds cannot be measured, but it is no more than it allocated.
   */
  private List<Holder> greediestWork() {
    List<Holder> work = new ArrayList<>();
    BudgetedRequest.all().forEach(request -> work.add(holder(request)));
    tasks.allocatedForRowsInHand().forEach((job, bytes) -> work.add(holder(job, bytes, WORK)));
    long most = work.stream().mapToLong(Holder::bytes).max().orElse(0);
    return work.stream().filter(it -> it.bytes > most / 2).toList();
  }

  private static Holder holder(BudgetedRequest request) {
    return new Holder(
        request.allocatedBytes(),
        () -> request.end(WORK),
        () -> BudgetedRequest.all().contains(request));
  }

  private Holder holder(Job job, long bytes, OverBudget reason) {
    List<WeakReference<Object>> operators =
        job.tasks().stream()
            .flatMap(task -> new RunningTask(task).operators().stream())
            .map(WeakReference::new)
            .toList();
    return new Holder(
        bytes,
        () -> overruns.end(job, reason),
        () -> operators.stream().anyMatch(operator -> !operator.refersTo(null)));
  }

  private Map<Job, Long> statesWithin(long bytes) {
    Map<Job, Long> states = new HashMap<>();
    for (int samples : SAMPLES) {
      for (Job job : jobs.running()) {
        List<RunningTask> running = job.tasks().stream().map(RunningTask::new).toList();
        states.merge(job, HeldMemory.of(running, samples), Math::max);
      }
      if (sum(states) > bytes / 2) {
        break;
      }
    }
    return states;
  }

  private static long sum(Map<Job, Long> states) {
    return states.values().stream().mapToLong(Long::longValue).sum();
  }
}
