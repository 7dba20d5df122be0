package dev.streamfiddle.engine.jobs;

import dev.streamfiddle.engine.flink.EngineCluster;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.apache.flink.api.common.JobID;
import org.apache.flink.core.execution.CheckpointType;
import org.apache.flink.runtime.execution.ExecutionState;
import org.apache.flink.runtime.jobgraph.JobGraph;
import org.apache.flink.runtime.jobgraph.OperatorID;
import org.apache.flink.runtime.taskmanager.Task;

/**
 * Brings a job to rest. A checkpoint's barrier follows the events through every operator, so the
 * job is quiet when the checkpoint completes.
 */
final class Barriers {
  private static final long RETRY_MILLISECONDS = 1;
  private static final long FIRST_PATIENCE_MILLISECONDS = 50;
  private static final int MAX_FAILURES = 20;

  private final EngineCluster cluster;
  private final JobID job;
  private final int taskCount;
  private final CompletableFuture<?> ended;
  private volatile List<OperatorID> constantSources;

  Barriers(
      EngineCluster cluster,
      JobGraph graph,
      List<OperatorID> constantSources,
      CompletableFuture<?> ended) {
    this.cluster = cluster;
    this.job = graph.getJobID();
    this.taskCount = graph.getNumberOfVertices();
    this.constantSources = constantSources;
    this.ended = ended;
  }

  /** Also waits for the rows of a VALUES clause, which would otherwise race the fed ones. */
  void settle() throws Exception {
    pass();
    if (constantSources.isEmpty()) {
      return;
    }
    // Every task has started by now, so one that is missing has finished.
    while (!ended.isDone() && cluster.tasksOf(job).stream().anyMatch(this::readsConstants)) {
      Thread.sleep(RETRY_MILLISECONDS);
    }
    pass();
    constantSources = List.of();
  }

  private boolean readsConstants(Task task) {
    return constantSources.contains(OperatorID.fromJobVertexID(task.getJobVertexId()));
  }

  private void pass() throws Exception {
    int failures = 0;
    while (!ended.isDone()) {
      try {
        checkpoint();
        return;
      } catch (ExecutionException failure) {
        // Checkpoints are turned down while any task is starting or finishing.
        if (isSteady() && ++failures == MAX_FAILURES) {
          throw failure;
        }
        Thread.sleep(RETRY_MILLISECONDS << Math.min(failures, 7));
      }
    }
  }

  /** A task that is just finishing can swallow a barrier, so then a slow one is followed up. */
  private void checkpoint() throws ExecutionException, InterruptedException {
    CompletableFuture<?> latest = trigger();
    for (long patience = FIRST_PATIENCE_MILLISECONDS; ; patience *= 2) {
      try {
        CompletableFuture.anyOf(ended, latest).get(patience, TimeUnit.MILLISECONDS);
        return;
      } catch (TimeoutException slow) {
        if (cluster.tasksOf(job).size() < taskCount) {
          latest = trigger();
        }
      }
    }
  }

  private CompletableFuture<?> trigger() {
    return cluster.triggerCheckpoint(job, CheckpointType.CONFIGURED);
  }

  private boolean isSteady() {
    List<Task> tasks = cluster.tasksOf(job);
    return !tasks.isEmpty()
        && tasks.stream().allMatch(task -> task.getExecutionState() == ExecutionState.RUNNING);
  }
}
