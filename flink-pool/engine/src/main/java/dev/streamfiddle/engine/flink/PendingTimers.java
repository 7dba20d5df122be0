package dev.streamfiddle.engine.flink;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.flink.runtime.execution.ExecutionState;
import org.apache.flink.runtime.jobgraph.OperatorID;
import org.apache.flink.runtime.state.InternalPriorityQueue;
import org.apache.flink.runtime.taskmanager.Task;
import org.apache.flink.streaming.api.operators.AbstractStreamOperator;
import org.apache.flink.streaming.api.operators.InternalTimer;
import org.apache.flink.streaming.api.operators.InternalTimerServiceImpl;
import org.apache.flink.streaming.runtime.tasks.OperatorChain;
import org.apache.flink.streaming.runtime.tasks.StreamOperatorWrapper;
import org.apache.flink.streaming.runtime.tasks.StreamTask;

/** Reads what running operators are waiting for. Exact only while the job is quiet. */
public final class PendingTimers {
  private PendingTimers() {}

  /** Each operator's earliest event-time timer, where it has one. */
  public static Map<OperatorID, Long> of(List<Task> tasks) {
    Map<OperatorID, Long> earliest = new HashMap<>();
    for (Task task : tasks) {
      if (task.getExecutionState() != ExecutionState.RUNNING
          || !(Internals.read(task, "invokable", Object.class)
              instanceof StreamTask<?, ?> running)) {
        continue;
      }
      OperatorChain<?, ?> chain = Internals.read(running, "operatorChain", OperatorChain.class);
      for (StreamOperatorWrapper<?, ?> wrapper : chain.getAllOperators()) {
        if (wrapper.getStreamOperator() instanceof AbstractStreamOperator<?> operator) {
          timersOf(operator)
              .forEach(time -> earliest.merge(operator.getOperatorID(), time, Math::min));
        }
      }
    }
    return earliest;
  }

  private static List<Long> timersOf(AbstractStreamOperator<?> operator) {
    Object manager = Internals.read(operator, "timeServiceManager", Object.class);
    if (manager == null) {
      return List.of();
    }
    List<Long> times = new ArrayList<>();
    Map<?, ?> services = Internals.read(manager, "timerServices", Map.class);
    for (Object service : services.values()) {
      if (service instanceof InternalTimerServiceImpl<?, ?>
          && Internals.read(service, "eventTimeTimersQueue", InternalPriorityQueue.class).peek()
              instanceof InternalTimer<?, ?> timer) {
        times.add(timer.getTimestamp());
      }
    }
    return times;
  }
}
