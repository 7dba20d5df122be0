package dev.streamfiddle.engine.jobs;

import dev.streamfiddle.engine.cluster.JobHost;
import dev.streamfiddle.engine.cluster.OutsideCluster;
import dev.streamfiddle.engine.facts.OperatorFacts;
import dev.streamfiddle.engine.flink.EngineCluster;
import dev.streamfiddle.engine.flink.OperatorMetrics;
import dev.streamfiddle.engine.flink.PendingTimers;
import dev.streamfiddle.engine.link.Failure;
import dev.streamfiddle.engine.link.WorkerLink;
import dev.streamfiddle.engine.tables.Capture;
import dev.streamfiddle.engine.tables.Feed;
import dev.streamfiddle.engine.tables.LookupIndex;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import org.apache.flink.api.common.JobID;
import org.apache.flink.runtime.jobgraph.JobGraph;
import org.apache.flink.runtime.jobgraph.OperatorID;
import org.apache.flink.runtime.jobmaster.JobResult;
import org.apache.flink.runtime.taskmanager.Task;
import org.apache.flink.streaming.api.graph.StreamGraphHasherV2;

/** One Flink job, from parked to ended. A job that was started announces its end exactly once. */
public final class Job {
  private static final long RETRY_MILLISECONDS = 1;

  private final JobID id = new JobID();
  private final CompletableFuture<Void> ended = new CompletableFuture<>();
  private final JobDraft draft;
  private final EngineCluster cluster;
  private final WorkerLink link;
  private final Description description;
  private final Map<Integer, OperatorID> operatorIds = new HashMap<>();
  private volatile List<Progress> lastProgress;
  private JobHost host;
  private volatile Barriers barriers;
  private CompletableFuture<?> submitted;

  public record Description(
      String id,
      List<OperatorFacts> operators,
      List<Feed.Description> feeds,
      List<LookupIndex.Description> lookups,
      List<Capture.Description> captures) {}

  public record Progress(
      int id, long rowsIn, long rowsOut, Long dropped, Long watermark, Long nextTimer) {}

  record Ended(String job, Failure failure, List<Progress> operators) {}

  Job(JobDraft draft, EngineCluster cluster, WorkerLink link) {
    this.draft = draft;
    this.cluster = cluster;
    this.link = link;
    List<OperatorFacts> operators = draft.planning().operatorsOf(draft.graph);
    draft.planning().close();
    description =
        new Description(
            id(),
            operators,
            draft.feeds.stream()
                .map(Feed::describe)
                .filter(feed -> draft.graph.getStreamNode(feed.operator()) != null)
                .toList(),
            draft.lookups.values().stream().map(LookupIndex::describe).toList(),
            draft.captures.stream().map(Capture::describe).toList());
    new StreamGraphHasherV2()
        .traverseStreamGraphAndGenerateHashes(draft.graph)
        .forEach((node, hash) -> operatorIds.put(node, new OperatorID(hash)));
  }

  String id() {
    return id.toString();
  }

  public Description describe() {
    return description;
  }

  synchronized boolean isRunning() {
    return submitted != null && !ended.isDone();
  }

  synchronized boolean isOutside() {
    return host instanceof OutsideCluster;
  }

  synchronized void start(JobHost where, int maxRowCharacters) {
    if (ended.isDone()) {
      throw new IllegalStateException("The job was cancelled before it started");
    }
    draft.captures.forEach(capture -> capture.connect(link, id(), maxRowCharacters));
    cluster.metrics().watch(id);
    host = where;
    if (isOutside()) {
      draft.relayEnds();
    }
    JobGraph graph = draft.graph.getJobGraph(Job.class.getClassLoader(), id);
    barriers = new Barriers(cluster, graph, constantSources(), ended);
    submitted = host.submit(graph);
    submitted.thenCompose(accepted -> where.requestJobResult(id)).whenComplete(this::end);
  }

  private List<OperatorID> constantSources() {
    return description.operators().stream()
        .filter(operator -> operator.kind.equals("values"))
        .map(operator -> operatorIds.get(operator.id))
        .toList();
  }

  private void end(JobResult result, Throwable lost) {
    Throwable thrown = lost != null ? lost : result.getSerializedThrowable().orElse(null);
    lastProgress = read(Map.of());
    // Some metrics hold on to their operator, and so to all its state.
    cluster.metrics().forget(id);
    link.announce(
        "ended", new Ended(id(), thrown == null ? null : Failure.of(thrown), lastProgress));
    draft.feeds.forEach(feed -> feed.deliveries().stop());
    ended.complete(null);
  }

  /** Returns once the job has ended. */
  public void cancel() throws Exception {
    synchronized (this) {
      if (submitted == null) {
        ended.complete(null);
      }
    }
    while (!ended.isDone()) {
      // The request fails while the job is unknown to the cluster yet, or is ending by itself.
      boolean accepted =
          submitted
              .thenCompose(it -> host.cancelJob(id))
              .handle((done, failure) -> failure == null)
              .get();
      if (accepted) {
        ended.get();
      } else {
        Thread.sleep(RETRY_MILLISECONDS);
      }
    }
  }

  /** Waits until everything fed so far has had its full effect. */
  public List<Progress> settle() throws Exception {
    barriers.settle();
    return progress();
  }

  public List<Progress> progress() {
    List<Progress> now = read(PendingTimers.of(tasks()));
    return Objects.requireNonNullElse(lastProgress, now);
  }

  List<Task> tasks() {
    return cluster.tasksOf(id);
  }

  private List<Progress> read(Map<OperatorID, Long> timers) {
    List<Progress> operators = new ArrayList<>();
    for (OperatorFacts operator : description.operators()) {
      OperatorID operatorId = operatorIds.get(operator.id);
      OperatorMetrics.Reading reading =
          cluster.metrics().read(id, operatorId, operator.inputs.isEmpty());
      operators.add(
          new Progress(
              operator.id,
              reading.rowsIn(),
              reading.rowsOut(),
              reading.dropped(),
              reading.watermark(),
              timers.get(operatorId)));
    }
    return operators;
  }

  void release() {
    draft.close();
  }
}
