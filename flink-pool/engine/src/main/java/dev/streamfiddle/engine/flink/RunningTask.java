package dev.streamfiddle.engine.flink;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.apache.flink.metrics.groups.OperatorIOMetricGroup;
import org.apache.flink.metrics.groups.OperatorMetricGroup;
import org.apache.flink.runtime.execution.ExecutionState;
import org.apache.flink.runtime.taskmanager.Task;
import org.apache.flink.streaming.runtime.tasks.OperatorChain;

/** A task as seen from another thread, which must never wait for it. */
public record RunningTask(Task task) {
  private static final String THREAD_GROUP = "Flink Task Threads";

  /** Those that run operators are among them. */
  public static List<Thread> allThreads() {
    ThreadGroup root = Thread.currentThread().getThreadGroup();
    while (root.getParent() != null) {
      root = root.getParent();
    }
    Thread[] threads = new Thread[2 * root.activeCount()];
    return Arrays.stream(threads, 0, root.enumerate(threads)).filter(RunningTask::mayOwn).toList();
  }

  public static boolean mayOwn(Thread thread) {
    ThreadGroup group = thread.getThreadGroup();
    return group != null && group.getName().equals(THREAD_GROUP);
  }

  /** An older kind of source, such as datagen, runs its chain of operators in a second thread. */
  public List<Thread> threads() {
    Thread source = partOfInvokable(Thread.class, "sourceThread");
    Thread own = task.getExecutingThread();
    return source == null ? List.of(own) : List.of(own, source);
  }

  public boolean takesRows() {
    return task.getExecutionState() == ExecutionState.RUNNING;
  }

  public boolean isEnding() {
    return task.isCanceledOrFailed();
  }

  /** Grows with each row that any of its operators takes or emits. */
  public long rowsMoved() {
    long rows = 0;
    synchronized (task.getMetricGroup()) {
      for (Object operator :
          Internals.read(task.getMetricGroup(), "operators", Map.class).values()) {
        OperatorIOMetricGroup io = ((OperatorMetricGroup) operator).getIOMetricGroup();
        rows += io.getNumRecordsInCounter().getCount() + io.getNumRecordsOutCounter().getCount();
      }
    }
    return rows;
  }

  public List<Object> operators() {
    List<Object> operators = new ArrayList<>();
    OperatorChain<?, ?> chain = partOfInvokable(OperatorChain.class, "operatorChain");
    if (chain != null) {
      chain.getAllOperators().forEach(wrapper -> operators.add(wrapper.getStreamOperator()));
    }
    return operators;
  }

  private <T> T partOfInvokable(Class<T> type, String field) {
    Object invokable = Internals.read(task, "invokable", Object.class);
    return invokable == null ? null : Internals.find(invokable, type, field);
  }
}
