package dev.streamfiddle.engine.jobs;

import dev.streamfiddle.engine.budgets.Budget;
import dev.streamfiddle.engine.budgets.BudgetedRequest;
import dev.streamfiddle.engine.budgets.OverBudget;
import dev.streamfiddle.engine.budgets.Tripwires;
import dev.streamfiddle.engine.link.WorkerLink;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import org.apache.flink.util.function.ThrowingRunnable;

/** Holds requests and jobs to their budgets, from threads of its own. */
public final class Watchdog {
  private static final long REVIEW_MILLISECONDS = 100;

  /** Making a value takes several copies of it, and several runs may do so at once. */
  private static final long VALUE_MEGABYTES = Math.max(32, Runtime.getRuntime().maxMemory() >> 25);

  private final Overruns overruns;
  private final BusyTasks tasks;
  private final HeapWatch heap;

  public Watchdog(Jobs jobs, WorkerLink link) {
    overruns = new Overruns(link);
    tasks = new BusyTasks(jobs, overruns);
    heap = new HeapWatch(jobs, tasks, overruns);
  }

  public void start() throws Exception {
    Tripwires.install(VALUE_MEGABYTES << 20, this::refuseValue);
    keepDoing(
        () -> {
          BudgetedRequest.all().forEach(BudgetedRequest::review);
          Tripwires.pursue();
        });
    keepDoing(tasks::review);
    keepDoing(heap::review);
  }

  /** The ids of the jobs that are working without a pause. */
  public List<String> busyJobs() {
    return tasks.busyJobs();
  }

  /** The engine's own threads, such as those that read its requests, have no budget. */
  private void refuseValue() {
    String problem = "This statement makes a value that needs more than %d MB of memory.";
    OverBudget reason = new OverBudget(Budget.VALUE, problem.formatted(VALUE_MEGABYTES));
    Optional<BudgetedRequest> request = BudgetedRequest.of(Thread.currentThread());
    Optional<BusyTasks.Owner> owner = tasks.ownerOf(Thread.currentThread());
    request.ifPresent(it -> it.end(reason));
    owner.ifPresent(it -> overruns.end(it.job(), reason));
    if (request.isPresent() || owner.isPresent()) {
      throw reason;
    }
  }

  private static void keepDoing(ThrowingRunnable<Exception> review) {
    Runnable undaunted =
        () -> {
          try {
            review.run();
          } catch (Throwable failure) {
            // It is needed most when memory is short, which is also when it may fail.
            failure.printStackTrace();
          }
        };
    Executors.newSingleThreadScheduledExecutor(work -> new Thread(work, "watchdog"))
        .scheduleWithFixedDelay(
            undaunted, REVIEW_MILLISECONDS, REVIEW_MILLISECONDS, TimeUnit.MILLISECONDS);
  }
}
