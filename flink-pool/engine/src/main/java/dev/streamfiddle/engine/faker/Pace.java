package dev.streamfiddle.engine.faker;

import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.TimeUnit;
import org.apache.flink.api.connector.source.util.ratelimit.RateLimiter;

/**
 * Spreads rows evenly over each second. Flink's own limiter starts a thread for each job and hands
 * every row through it, which a shared engine cannot afford.
 */
// Not every version of Flink gives the interface a type parameter, or asks for several rows.
@SuppressWarnings("rawtypes")
final class Pace implements RateLimiter {
  /** Shorter waits are saved up, so that a fast table wakes its task once for many rows. */
  private static final long SHORTEST_WAIT_NANOS = TimeUnit.MILLISECONDS.toNanos(10);

  /** A source that was held back makes up for this much of the lost time, and no more. */
  private static final long CATCH_UP_NANOS = TimeUnit.MILLISECONDS.toNanos(100);

  private final long nanosPerRow;
  private long due = System.nanoTime();

  Pace(long rowsPerSecond) {
    nanosPerRow = TimeUnit.SECONDS.toNanos(1) / rowsPerSecond;
  }

  @Override
  public CompletionStage<Void> acquire() {
    return acquire(1);
  }

  public CompletionStage<Void> acquire(int rows) {
    long now = System.nanoTime();
    long wait = Math.max(due - now, -CATCH_UP_NANOS);
    due = now + wait + rows * nanosPerRow;
    return wait < SHORTEST_WAIT_NANOS
        ? CompletableFuture.completedFuture(null)
        : new CompletableFuture<Void>().completeOnTimeout(null, wait, TimeUnit.NANOSECONDS);
  }
}
