package dev.streamfiddle.engine.jobs;

import dev.streamfiddle.engine.flink.TaskWatch;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Predicate;
import org.apache.flink.util.function.ThrowingConsumer;

/**
 * Brings a job to rest. A task hands its rows on as it makes them, so once each task has nothing
 * left to read, asked after all those that feed it, the job is quiet. No operator notices.
 */
final class Draining {
  static final ThrowingConsumer<TaskWatch, Exception> NOTHING = task -> {};

  private static final long RETRY_NANOSECONDS = 250_000;

  /** A task that a generator feeds may never run dry. */
  private static final long FLOW_PATIENCE_MILLISECONDS = 100;

  private final List<TaskWatch> tasks;
  private final Set<Integer> constantSources;
  private final Set<TaskWatch> flowing = new HashSet<>();

  /** Any source that is neither fed nor a VALUES clause makes rows at its own pace. */
  Draining(List<TaskWatch> tasks, Set<Integer> fedSources, Set<Integer> constantSources) {
    this.tasks = tasks;
    this.constantSources = constantSources;
    for (TaskWatch task : tasks) {
      boolean ours = fedSources.contains(task.head) || constantSources.contains(task.head);
      if (task.inputs.isEmpty() ? !ours : !Collections.disjoint(task.inputs, flowing)) {
        flowing.add(task);
      }
    }
  }

  /**
   * Drains the tasks that are `stirred`, and all that they feed. Each runs `atRest` on its own
   * thread when it is quiet, before the next is asked.
   */
  void drain(Predicate<TaskWatch> stirred, ThrowingConsumer<TaskWatch, Exception> atRest)
      throws Exception {
    Set<TaskWatch> drained = new HashSet<>();
    for (TaskWatch task : tasks) {
      if (stirred.test(task) || !Collections.disjoint(task.inputs, drained)) {
        drained.add(task);
        drain(task, atRest);
      }
    }
  }

  private void drain(TaskWatch task, ThrowingConsumer<TaskWatch, Exception> atRest)
      throws Exception {
    if (constantSources.contains(task.head)) {
      // The rows of a VALUES clause would otherwise race the fed ones.
      task.gone().get();
      return;
    }
    boolean flows = flowing.contains(task);
    while (!flows || !task.inputs.isEmpty()) {
      CompletableFuture<Boolean> answer = task.whenQuiet(() -> atRest.accept(task));
      if (flows) {
        answer.completeOnTimeout(true, FLOW_PATIENCE_MILLISECONDS, TimeUnit.MILLISECONDS);
      }
      if (answer.get() || flows && task.isConnected()) {
        return;
      }
      LockSupport.parkNanos(RETRY_NANOSECONDS);
    }
  }

  boolean brokeOff() {
    return tasks.stream().anyMatch(TaskWatch::brokeOff);
  }
}
