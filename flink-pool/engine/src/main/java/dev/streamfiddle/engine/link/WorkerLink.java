package dev.streamfiddle.engine.link;

import dev.streamfiddle.engine.budgets.BudgetedRequest;
import java.io.BufferedOutputStream;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Supplier;
import org.apache.flink.shaded.jackson2.com.fasterxml.jackson.core.JsonGenerator;
import org.apache.flink.shaded.jackson2.com.fasterxml.jackson.databind.JsonNode;
import org.apache.flink.shaded.jackson2.com.fasterxml.jackson.databind.ObjectMapper;
import org.apache.flink.shaded.jackson2.com.fasterxml.jackson.databind.SerializationFeature;
import org.apache.flink.shaded.jackson2.com.fasterxml.jackson.databind.json.JsonMapper;
import org.apache.flink.util.function.FunctionWithException;
import org.apache.flink.util.function.ThrowingConsumer;

/**
 * The conversation with the worker: one JSON message a line, in both directions. Messages leave in
 * the order they were handed over, so a reply never overtakes the rows that came before it.
 */
public final class WorkerLink {
  private static final long LINGER_NANOS = TimeUnit.MILLISECONDS.toNanos(20);

  private final ObjectMapper json =
      JsonMapper.builder()
          .disable(JsonGenerator.Feature.AUTO_CLOSE_TARGET)
          .disable(JsonGenerator.Feature.FLUSH_PASSED_TO_STREAM)
          .disable(SerializationFeature.FLUSH_AFTER_WRITE_VALUE)
          .build();
  private final Map<String, FunctionWithException<JsonNode, Object, Exception>> handlers =
      new HashMap<>();
  private final Map<Long, CompletableFuture<JsonNode>> questions = new ConcurrentHashMap<>();
  private final AtomicLong questionCount = new AtomicLong();
  private final BlockingQueue<Outgoing> outbox = new LinkedBlockingQueue<>();
  // Handlers block on Flink; the worker limits how many requests are open.
  private final ExecutorService handling = Executors.newCachedThreadPool();
  private final InputStream in;

  private record Outgoing(Supplier<Object> message, boolean mayLinger) {}

  record Reply(long reply, Object result, Failure failure) {}

  record Event(String event, Object body) {}

  record Question(long question, String topic, Object body) {}

  public WorkerLink(InputStream in, OutputStream out) {
    this.in = in;
    new Thread(() -> write(new BufferedOutputStream(out, 1 << 16)), "worker-link-writer").start();
  }

  public <P> void on(
      String method, Class<P> type, FunctionWithException<P, Object, Exception> handler) {
    handlers.put(method, parameters -> handler.apply(json.treeToValue(parameters, type)));
  }

  public <P> void onCommand(String method, Class<P> type, ThrowingConsumer<P, Exception> handler) {
    on(
        method,
        type,
        parameters -> {
          handler.accept(parameters);
          return null;
        });
  }

  public Set<String> methods() {
    return handlers.keySet();
  }

  public void announce(String event, Object body) {
    announceLazily(event, () -> body);
  }

  /** Takes the body only when its turn comes, so that it can grow into a batch meanwhile. */
  public void announceLazily(String event, Supplier<Object> body) {
    send(() -> new Event(event, body.get()));
  }

  /** It may wait a moment for company: waking the worker for each costs more than making it. */
  public void announceOneOfMany(String event, Object body) {
    outbox.add(new Outgoing(() -> new Event(event, body), true));
  }

  /** Blocks until the worker has answered. */
  public <A> A ask(String topic, Object body, Class<A> answerType) {
    long id = questionCount.incrementAndGet();
    CompletableFuture<JsonNode> answer = new CompletableFuture<>();
    questions.put(id, answer);
    send(() -> new Question(id, topic, body));
    return json.convertValue(answer.join(), answerType);
  }

  /** Returns when the worker closes the pipe. */
  public void serve() throws IOException {
    BufferedReader lines =
        new BufferedReader(new InputStreamReader(in, StandardCharsets.UTF_8), 1 << 16);
    for (String line = lines.readLine(); line != null; line = lines.readLine()) {
      JsonNode message = json.readTree(line);
      if (message.has("answer")) {
        questions.remove(message.get("answer").asLong()).complete(message.get("body"));
      } else {
        handling.execute(() -> handle(message));
      }
    }
  }

  private void handle(JsonNode request) {
    long id = request.get("request").asLong();
    try {
      Callable<Object> work =
          () -> handlers.get(request.get("method").asText()).apply(request.get("body"));
      Object result =
          request.has("budget")
              ? BudgetedRequest.serve(
                  json.treeToValue(request.get("budget"), BudgetedRequest.Terms.class), work)
              : work.call();
      send(() -> new Reply(id, result, null));
    } catch (Throwable thrown) {
      Failure failure = Failure.of(thrown);
      send(() -> new Reply(id, null, failure));
    }
  }

  private void send(Supplier<Object> message) {
    outbox.add(new Outgoing(message, false));
  }

  private void write(OutputStream out) {
    try {
      while (true) {
        Outgoing next = outbox.take();
        long flushAt = System.nanoTime() + LINGER_NANOS;
        boolean mayLinger = true;
        while (next != null) {
          json.writeValue(out, next.message().get());
          out.write('\n');
          mayLinger &= next.mayLinger();
          next = outbox.poll(mayLinger ? flushAt - System.nanoTime() : 0, TimeUnit.NANOSECONDS);
        }
        out.flush();
      }
    } catch (Throwable failure) {
      // A half-written message cannot be mended; the worker starts another engine.
      failure.printStackTrace();
      Runtime.getRuntime().halt(1);
    }
  }
}
