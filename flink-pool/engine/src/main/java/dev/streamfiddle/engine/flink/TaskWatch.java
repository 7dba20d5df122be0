package dev.streamfiddle.engine.flink;

import dev.streamfiddle.engine.probe.Probe;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.RejectedExecutionException;
import org.apache.flink.api.common.operators.MailboxExecutor;
import org.apache.flink.runtime.io.network.partition.ResultSubpartitionView;
import org.apache.flink.runtime.io.network.partition.consumer.InputChannel;
import org.apache.flink.runtime.io.network.partition.consumer.InputGate;
import org.apache.flink.runtime.io.network.partition.consumer.LocalInputChannel;
import org.apache.flink.runtime.jobgraph.OperatorID;
import org.apache.flink.streaming.api.graph.StreamNode;
import org.apache.flink.streaming.api.operators.StreamOperator;
import org.apache.flink.streaming.api.operators.async.queue.StreamElementQueue;
import org.apache.flink.streaming.runtime.io.StreamInputProcessor;
import org.apache.flink.streaming.runtime.tasks.OperatorChain;
import org.apache.flink.streaming.runtime.tasks.StreamTask;
import org.apache.flink.streaming.runtime.tasks.mailbox.TaskMailbox;
import org.apache.flink.util.function.ThrowingRunnable;

/** One running task, which can be asked to say when it has nothing left to read. */
public final class TaskWatch {
  /** The operator that begins its chain. */
  public final int head;

  public final List<TaskWatch> inputs;

  private final Taps taps;
  private final JobClock clock;
  private final Map<OperatorID, StreamNode> nodes;
  private final CompletableFuture<Void> attached = new CompletableFuture<>();
  private final CompletableFuture<Void> gone = new CompletableFuture<>();
  private volatile Running running;
  private volatile Question question;
  private volatile boolean finished;
  private volatile boolean connected;

  /** Only the task's own thread uses it. */
  private Question heard;

  private record Running(
      StreamTask<?, ?> task,
      MailboxExecutor mailbox,
      StreamInputProcessor input,
      List<StreamOperator<?>> operators,
      List<StreamElementQueue<?>> calls) {}

  private record Question(ThrowingRunnable<Exception> action, CompletableFuture<Boolean> answer) {}

  TaskWatch(
      int head,
      List<TaskWatch> inputs,
      Taps taps,
      JobClock clock,
      Map<OperatorID, StreamNode> nodes) {
    this.clock = clock;
    this.nodes = nodes;
    this.head = head;
    this.inputs = inputs;
    this.taps = taps;
  }

  void attach(StreamTask<?, ?> task, OperatorChain<?, ?> chain, StreamInputProcessor input) {
    List<StreamOperator<?>> operators = new ArrayList<>();
    chain.getAllOperators().forEach(wrapper -> operators.add(wrapper.getStreamOperator()));
    List<StreamElementQueue<?>> calls = new ArrayList<>();
    for (StreamOperator<?> operator : operators) {
      if (Internals.find(operator, Object.class, "queue") instanceof StreamElementQueue<?> queue) {
        calls.add(queue);
      }
    }
    // No operator yields to the lowest priority, so these mails never run amid a row.
    MailboxExecutor mailbox =
        task.getMailboxExecutorFactory().createExecutor(TaskMailbox.MIN_PRIORITY);
    if (clock != null) {
      for (StreamOperator<?> operator : operators) {
        clock.adopt(operator, nodes.get(operator.getOperatorID()), this);
        mailbox.execute(() -> clock.adoptState(operator), "clock");
      }
    }
    if (taps != null) {
      taps.install(task, operators, input);
      // The first mail runs when the operators have opened, and before any input is read.
      mailbox.execute(taps::opened, "probes");
    }
    running = new Running(task, mailbox, input, operators, calls);
    attached.complete(null);
    try {
      task.getCancelables()
          .registerCloseable(
              () -> {
                finished = Internals.read(task, "finishedOperators", Boolean.class);
                leave();
              });
    } catch (IOException cancelled) {
      throw new UncheckedIOException(cancelled);
    }
  }

  /** Also lets go of the task, and so of its state. */
  void leave() {
    running = null;
    gone.complete(null);
    attached.complete(null);
    Question open = question;
    if (open != null) {
      open.answer().complete(true);
    }
  }

  List<StreamOperator<?>> operators() {
    Running now = running;
    return now == null ? List.of() : now.operators();
  }

  /** Empty in a job that is not recorded. */
  public List<Probe> probes() {
    return taps == null ? List.of() : taps.probes();
  }

  public CompletableFuture<Void> gone() {
    return gone;
  }

  public boolean isConnected() {
    return connected;
  }

  /** It failed or was cancelled before the end of its input. */
  public boolean brokeOff() {
    return gone.isDone() && !finished;
  }

  /**
   * Has the task run `action` on its own thread once it has read all that was sent to it. The
   * answer is false if it still waits for a connection or an asynchronous call, and must be asked
   * again. A task that is gone answers true, and runs nothing. Only one question may be open.
   */
  public CompletableFuture<Boolean> whenQuiet(ThrowingRunnable<Exception> action) {
    attached.join();
    Question asked = new Question(action, new CompletableFuture<>());
    question = asked;
    Running now = running;
    if (now == null) {
      return CompletableFuture.completedFuture(true);
    }
    try {
      now.mailbox()
          .execute(
              () -> {
                heard = asked;
                answerIfQuiet();
              },
              "drain");
    } catch (RejectedExecutionException ending) {
      // Its leaving will answer.
    }
    return asked.answer();
  }

  void answerIfQuiet() {
    Running now = heard == null ? null : running;
    if (now == null) {
      return;
    }
    connected = connected || connect(now.task());
    if (connected && now.input().isAvailable()) {
      return;
    }
    Question asked = heard;
    heard = null;
    boolean quiet = connected && now.calls().stream().allMatch(StreamElementQueue::isEmpty);
    try {
      if (quiet) {
        asked.action().run();
      }
      asked.answer().complete(quiet);
    } catch (Exception failure) {
      asked.answer().completeExceptionally(failure);
    }
  }

  /** A task runs before its channels have found their producers, and until then sees no input. */
  private static boolean connect(StreamTask<?, ?> task) {
    for (InputGate gate : task.getEnvironment().getAllInputGates()) {
      for (int index = 0; index < gate.getNumberOfInputChannels(); index++) {
        InputChannel channel = gate.getChannel(index);
        if (!(channel instanceof LocalInputChannel local)) {
          return false;
        }
        var view = Internals.read(local, "subpartitionView", ResultSubpartitionView.class);
        if (view != null) {
          // The thread that connected it does the same, but may not have got there yet.
          local.notifyDataAvailable(view);
        } else if (!Internals.read(local, "isReleased", Boolean.class)) {
          return false;
        }
      }
    }
    return true;
  }
}
