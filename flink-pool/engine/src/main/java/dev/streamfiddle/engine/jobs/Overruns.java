package dev.streamfiddle.engine.jobs;

import dev.streamfiddle.engine.budgets.OverBudget;
import dev.streamfiddle.engine.link.Failure;
import dev.streamfiddle.engine.link.WorkerLink;
import java.util.Collections;
import java.util.Set;
import java.util.WeakHashMap;
import org.apache.flink.util.function.ThrowingRunnable;

/** The jobs that went over a budget. Each fails once, for the first reason. */
final class Overruns {
  private final Set<Job> ended = Collections.newSetFromMap(new WeakHashMap<>());
  private final WorkerLink link;

  record Overrun(String job, Failure failure) {}

  Overruns(WorkerLink link) {
    this.link = link;
  }

  /** The worker takes none of the job's rows after this, so none that the stop has spoilt. */
  synchronized void end(Job job, OverBudget reason) {
    if (ended.add(job)) {
      link.announce("over-budget", new Overrun(job.id(), Failure.of(reason)));
      new Thread(ThrowingRunnable.unchecked(job::cancel), "over-budget").start();
    }
  }

  synchronized boolean has(Job job) {
    return ended.contains(job);
  }
}
