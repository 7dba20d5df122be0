package dev.streamfiddle.engine.flink;

import dev.streamfiddle.engine.Handles;
import dev.streamfiddle.engine.probe.Recording;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.apache.flink.runtime.execution.Environment;
import org.apache.flink.runtime.jobgraph.JobGraph;
import org.apache.flink.runtime.jobgraph.JobVertex;
import org.apache.flink.runtime.jobgraph.JobVertexID;
import org.apache.flink.runtime.jobgraph.OperatorID;
import org.apache.flink.streaming.api.graph.StreamGraph;
import org.apache.flink.streaming.api.graph.StreamNode;

/** The tasks of one streaming job in this JVM, each after those that feed it. */
public final class JobWatch implements AutoCloseable {
  private static final String HANDLE_KEY = "streamfiddle.watch";

  private final String handle = Handles.add(this);
  private final Map<JobVertexID, TaskWatch> tasks = new LinkedHashMap<>();

  /**
   * Call it before the job is submitted. `recording` is null for a job without probes, and `clock`
   * for one that follows the wall clock.
   */
  public JobWatch(
      JobGraph job,
      StreamGraph graph,
      Map<Integer, OperatorID> operatorIds,
      Recording recording,
      JobClock clock) {
    job.getJobConfiguration().setString(HANDLE_KEY, handle);
    Map<OperatorID, StreamNode> nodes = new HashMap<>();
    operatorIds.forEach((node, id) -> nodes.put(id, graph.getStreamNode(node)));
    for (JobVertex vertex : job.getVerticesSortedTopologicallyFromSources()) {
      WatchedTasks.use(vertex);
      List<TaskWatch> inputs =
          vertex.getInputs().stream()
              .map(edge -> tasks.get(edge.getSource().getProducer().getID()))
              .toList();
      int head = nodes.get(OperatorID.fromJobVertexID(vertex.getID())).getId();
      Taps taps = recording == null ? null : new Taps(nodes, recording);
      tasks.put(vertex.getID(), new TaskWatch(head, inputs, taps, clock, nodes));
    }
  }

  static TaskWatch taskOf(Environment environment) {
    String handle = environment.getJobConfiguration().getString(HANDLE_KEY, "");
    return Handles.get(handle, JobWatch.class).tasks.get(environment.getJobVertexId());
  }

  public List<TaskWatch> tasks() {
    return new ArrayList<>(tasks.values());
  }

  /** Each operator's earliest event-time timer, where it has one. Exact only while it is quiet. */
  public Map<OperatorID, Long> pendingTimers() {
    Map<OperatorID, Long> earliest = new HashMap<>();
    for (TaskWatch task : tasks.values()) {
      task.operators().forEach(it -> earliest.put(it.getOperatorID(), PendingTimers.earliest(it)));
    }
    return earliest;
  }

  /** The job has ended, so nobody should wait for its tasks. */
  @Override
  public void close() {
    Handles.remove(handle);
    tasks.values().forEach(TaskWatch::leave);
  }
}
