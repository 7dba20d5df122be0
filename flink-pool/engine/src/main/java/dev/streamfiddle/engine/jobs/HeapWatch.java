package dev.streamfiddle.engine.jobs;

import dev.streamfiddle.engine.link.WorkerLink;
import java.lang.management.ManagementFactory;
import java.lang.management.MemoryPoolMXBean;
import java.lang.management.MemoryType;
import java.lang.management.MemoryUsage;
import java.time.Duration;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import org.apache.flink.runtime.taskmanager.Task;
import org.apache.flink.streaming.api.graph.StreamConfig;
import org.apache.flink.util.function.ThrowingRunnable;

/** Runs share one heap. When it fills, this names the job that has been allocating most. */
public final class HeapWatch {
  private static final long CHECK_MILLISECONDS = 200;

  /** Of the long-lived part of the heap. */
  private static final double SUSPECT_SHARE = 0.85;

  private static final double FULL_SHARE = 0.7;
  private static final double LEAST_GUILTY_SHARE = 0.02;

  /** What about a thousand runs leave behind. */
  private static final long LITTER_BYTES = 16L << 20;

  /** A collection would hold up a statement, so a lull is used for one well before it is due. */
  private static final Duration LULL = Duration.ofSeconds(5);

  /** A cancelled job's tasks take a moment to let go of their state. */
  private static final long RELEASE_MILLISECONDS = 1000;

  private final com.sun.management.ThreadMXBean threads =
      (com.sun.management.ThreadMXBean) ManagementFactory.getThreadMXBean();
  private final MemoryPoolMXBean oldGeneration =
      ManagementFactory.getMemoryPoolMXBeans().stream()
          .filter(pool -> pool.getType() == MemoryType.HEAP && pool.isUsageThresholdSupported())
          .findFirst()
          .orElseThrow();
  private final Jobs jobs;
  private final WorkerLink link;

  record Full(String job) {}

  public HeapWatch(Jobs jobs, WorkerLink link) {
    this.jobs = jobs;
    this.link = link;
  }

  public void start() {
    new Thread(ThrowingRunnable.unchecked(this::watch), "heap-watch").start();
  }

  private void watch() throws Exception {
    while (true) {
      Thread.sleep(CHECK_MILLISECONDS);
      if (usedShare() < SUSPECT_SHARE) {
        tidyIfIdle();
        continue;
      }
      // Much of it may be garbage, which only a full collection shows.
      System.gc();
      if (usedShare() >= FULL_SHARE) {
        stopGreediest();
      }
    }
  }

  /** Left alone, the JVM would let the garbage of ended jobs grow to hundreds of megabytes. */
  private void tidyIfIdle() {
    long growth = oldGeneration.getUsage().getUsed() - oldGeneration.getCollectionUsage().getUsed();
    boolean lull = jobs.sinceLastStatement().compareTo(LULL) > 0;
    if (growth > (lull ? LITTER_BYTES / 4 : LITTER_BYTES) && jobs.running().isEmpty()) {
      System.gc();
    }
  }

  private double usedShare() {
    MemoryUsage usage = oldGeneration.getUsage();
    return (double) usage.getUsed() / usage.getMax();
  }

  private void stopGreediest() throws Exception {
    Map<Job, Long> allocated = new HashMap<>();
    jobs.running().forEach(job -> allocated.put(job, allocatedBytes(job)));
    // A job cannot hold more than it has allocated, so a small one is never the cause.
    allocated
        .values()
        .removeIf(bytes -> bytes < oldGeneration.getUsage().getMax() * LEAST_GUILTY_SHARE);
    Optional<Job> greediest = allocated.keySet().stream().max(Comparator.comparing(allocated::get));
    if (greediest.isPresent()) {
      link.announce("heap-full", new Full(greediest.get().id()));
      greediest.get().cancel();
      Thread.sleep(RELEASE_MILLISECONDS);
    }
  }

  /**
   * Only a task with keyed state keeps what it allocates; the others count when no task has any.
   */
  private long allocatedBytes(Job job) {
    long bytes = 0;
    for (Task task : job.tasks()) {
      long allocated =
          Math.max(0, threads.getThreadAllocatedBytes(task.getExecutingThread().getId()));
      boolean keyed =
          new StreamConfig(task.getTaskConfiguration())
                  .getStateKeySerializer(Job.class.getClassLoader())
              != null;
      bytes += keyed ? allocated : allocated >> 10;
    }
    return bytes;
  }
}
