package dev.streamfiddle.engine.tables;

import java.io.IOException;
import java.util.ArrayDeque;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import org.apache.flink.core.io.InputStatus;
import org.apache.flink.util.function.ThrowingConsumer;

/** Hands batches of events to one consumer, holding the giver back until each has been taken in. */
public final class Deliveries {
  private final Queue<Delivery> queue = new ArrayDeque<>();
  private CompletableFuture<Void> available = new CompletableFuture<>();
  private boolean stopped;
  private IOException failure;

  public record Batch(List<Emission> emissions, boolean last) {}

  private record Delivery(Batch batch, CompletableFuture<Void> taken) {}

  public void deliver(Batch batch) throws InterruptedException, ExecutionException {
    Delivery delivery = new Delivery(batch, new CompletableFuture<>());
    CompletableFuture<Void> waiting;
    synchronized (this) {
      if (stopped) {
        return;
      }
      queue.add(delivery);
      waiting = available;
    }
    waiting.complete(null);
    delivery.taken().get();
  }

  public InputStatus poll(ThrowingConsumer<Batch, IOException> consumer) throws IOException {
    Delivery delivery;
    synchronized (this) {
      if (failure != null) {
        throw failure;
      }
      delivery = queue.peek();
      if (delivery == null) {
        available = available.isDone() ? new CompletableFuture<>() : available;
        return stopped ? InputStatus.END_OF_INPUT : InputStatus.NOTHING_AVAILABLE;
      }
    }
    // If this throws, the job fails and the giver waits for that, so the failure is told first.
    consumer.accept(delivery.batch());
    synchronized (this) {
      queue.remove(delivery);
    }
    delivery.taken().complete(null);
    return delivery.batch().last() ? InputStatus.END_OF_INPUT : InputStatus.MORE_AVAILABLE;
  }

  public synchronized CompletableFuture<Void> available() {
    return queue.isEmpty() && !stopped ? available : CompletableFuture.completedFuture(null);
  }

  /** Makes the consumer fail, where stopping would look like the end of input. */
  public synchronized void fail(IOException cause) {
    failure = cause;
    stop();
  }

  /** The job has ended, so nobody should wait for it. */
  public synchronized void stop() {
    stopped = true;
    queue.forEach(delivery -> delivery.taken().complete(null));
    queue.clear();
    available.complete(null);
  }
}
