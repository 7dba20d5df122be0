package dev.streamfiddle.engine.budgets;

import java.util.Collection;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.concurrent.ConcurrentHashMap;

/** The work on one request that holds a person's SQL or messages: parsing, planning or reading. */
public final class BudgetedRequest {
  /** Ordinary work ends by itself sooner than this, even when nobody waits for it any more. */
  private static final double UNWANTED_CPU_SECONDS = 1;

  /** However little CPU it gets, a check answers before its asker stops waiting. */
  private static final double CHECK_PATIENCE_SECONDS = 15;

  private static final Map<Thread, BudgetedRequest> OPEN = new ConcurrentHashMap<>();

  private final Thread thread = Thread.currentThread();
  private final Usage usage = new Usage(thread);
  private final long startedAt = System.nanoTime();
  private final Terms terms;
  private volatile boolean unwanted;
  private OverBudget overrun;
  private boolean closed;

  /** `checkSeconds` are of CPU time, and may be null. What no run waits for is `expendable`. */
  public record Terms(
      String session, String work, int seconds, Integer checkSeconds, boolean expendable) {}

  private BudgetedRequest(Terms terms) {
    this.terms = terms;
  }

  /** Once over budget the work fails with that, whatever Flink has made of the Error. */
  public static Object serve(Terms terms, Callable<Object> work) throws Exception {
    BudgetedRequest request = new BudgetedRequest(terms);
    OPEN.put(request.thread, request);
    try {
      return work.call();
    } finally {
      request.close();
    }
  }

  public static Collection<BudgetedRequest> all() {
    return OPEN.values();
  }

  public static Optional<BudgetedRequest> of(Thread thread) {
    return Optional.ofNullable(OPEN.get(thread));
  }

  public static void abandonAllOf(String session) {
    all().stream().filter(it -> it.terms.session.equals(session)).forEach(it -> it.unwanted = true);
  }

  public boolean isExpendable() {
    return terms.expendable;
  }

  public long allocatedBytes() {
    return usage.allocatedBytes();
  }

  public synchronized boolean isEnding() {
    return overrun != null;
  }

  public synchronized void end(OverBudget reason) {
    if (!closed && overrun == null) {
      overrun = reason;
      Tripwires.doom(thread, reason);
    }
  }

  public void review() {
    double seconds = (System.nanoTime() - startedAt) / 1e9;
    if (terms.checkSeconds != null
        && (usage.cpuSeconds() > terms.checkSeconds || seconds > CHECK_PATIENCE_SECONDS)) {
      end(new OverBudget(Budget.CHECK, "Flink takes too long over this, so the check gave up."));
    } else if (seconds > terms.seconds) {
      String problem = "Flink did not finish %s within %d s.";
      end(new OverBudget(Budget.PLANNING, problem.formatted(terms.work, terms.seconds)));
    } else if (unwanted && usage.cpuSeconds() > UNWANTED_CPU_SECONDS) {
      end(new OverBudget(Budget.PLANNING, "Its session was closed."));
    }
  }

  private synchronized void close() {
    closed = true;
    OPEN.remove(thread);
    if (overrun != null) {
      Tripwires.pardon(thread);
      throw overrun;
    }
  }
}
