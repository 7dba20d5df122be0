package dev.streamfiddle.engine.jobs;

import dev.streamfiddle.engine.cluster.JobHost;
import dev.streamfiddle.engine.cluster.OutsideCluster;
import dev.streamfiddle.engine.facts.OperatorFacts;
import dev.streamfiddle.engine.flink.EngineCluster;
import dev.streamfiddle.engine.flink.JobClock;
import dev.streamfiddle.engine.flink.JobWatch;
import dev.streamfiddle.engine.flink.OperatorMetrics;
import dev.streamfiddle.engine.flink.state.StateChange;
import dev.streamfiddle.engine.flink.state.StatePlan;
import dev.streamfiddle.engine.link.Failure;
import dev.streamfiddle.engine.link.WorkerLink;
import dev.streamfiddle.engine.probe.Probe;
import dev.streamfiddle.engine.probe.Recording;
import dev.streamfiddle.engine.tables.Capture;
import dev.streamfiddle.engine.tables.Feed;
import dev.streamfiddle.engine.tables.LookupIndex;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Collectors;
import org.apache.commons.lang3.ObjectUtils;
import org.apache.flink.api.common.JobID;
import org.apache.flink.core.execution.CheckpointType;
import org.apache.flink.runtime.jobgraph.JobGraph;
import org.apache.flink.runtime.jobgraph.JobType;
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
  private final Map<Integer, StatePlan> statePlans;

  /** Null for the wall clock. */
  private final JobClock clock;

  private volatile List<Progress> lastProgress;
  private JobHost host;
  private volatile JobWatch watch;
  private volatile Recording recording;
  private volatile Stepping stepping;
  private CompletableFuture<?> submitted;

  public record Description(
      String id,
      List<OperatorFacts> operators,
      List<Feed.Description> feeds,
      List<LookupIndex.Description> lookups,
      List<Capture.Description> captures) {}

  public record Progress(
      int id, long rowsIn, long rowsOut, Long dropped, Long watermark, Long nextTimer) {}

  record Stepped(
      String job,
      List<List<Feed.Time>> times,
      List<Progress> operators,
      List<Probe.Report> probes,
      List<StateChange> state) {}

  record Ended(String job, Failure failure, List<Progress> operators, List<Probe.Report> probes) {}

  Job(JobDraft draft, EngineCluster cluster, WorkerLink link) {
    this.draft = draft;
    this.cluster = cluster;
    this.link = link;
    List<OperatorFacts> operators = draft.planning().operatorsOf(draft.graph);
    statePlans = draft.planning().statePlansOf(draft.graph, operators);
    clock = draft.planning().clock();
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

  /** Says where the job's own clock stands when it starts. */
  public void setClock(long time) {
    clock.startAt(time);
  }

  synchronized void start(JobHost where, int maxRowCharacters, long recordedCharacters) {
    if (ended.isDone()) {
      throw new IllegalStateException("The job was cancelled before it started");
    }
    draft.captures.forEach(capture -> capture.connect(link, id(), maxRowCharacters, clock));
    cluster.metrics().watch(id);
    host = where;
    if (isOutside()) {
      draft.relayEnds();
    }
    JobGraph graph = draft.graph.getJobGraph(Job.class.getClassLoader(), id);
    if (!isOutside() && graph.getJobType() == JobType.STREAMING) {
      watchTasks(graph, recordedCharacters);
    }
    submitted = host.submit(graph);
    submitted.thenCompose(accepted -> where.requestJobResult(id)).whenCompleteAsync(this::end);
  }

  private void watchTasks(JobGraph graph, long recordedCharacters) {
    if (recordedCharacters > 0) {
      recording =
          new Recording(
              description.operators(),
              draft.zone(),
              recordedCharacters,
              operator -> cluster.metrics().lateCounter(id, operatorIds.get(operator)),
              statePlans,
              clock == null ? System::currentTimeMillis : clock::now);
      if (clock != null) {
        clock.onMove(recording::noteClock);
      }
    }
    watch = new JobWatch(graph, draft.graph, operatorIds, recording, clock);
    Set<Integer> fed =
        description.feeds().stream().map(Feed.Description::operator).collect(Collectors.toSet());
    Set<Integer> constant =
        description.operators().stream()
            .filter(operator -> operator.kind.equals("values"))
            .map(operator -> operator.id)
            .collect(Collectors.toSet());
    stepping = new Stepping(new Draining(watch.tasks(), fed, constant), clock);
  }

  private void end(JobResult result, Throwable lost) {
    Throwable thrown = lost != null ? lost : result.getSerializedThrowable().orElse(null);
    lastProgress = read(Map.of());
    // Some metrics hold on to their operator, and so to all its state.
    cluster.metrics().forget(id);
    if (stepping != null) {
      watch.close();
      draft.feeds.forEach(feed -> feed.deliveries().stop());
      // The step that broke the job is told before its end.
      stepping.awaitIdle();
    }
    Failure failure = thrown == null ? null : Failure.of(thrown);
    link.announce("ended", new Ended(id(), failure, lastProgress, collectProbes()));
    stopRecording();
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
    if (stepping != null && !stepping.settle()) {
      ended.get();
    }
    return progress();
  }

  /** Announces each step after the rows that it caused, and before those of the next. */
  public void step(List<List<Move>> steps) throws Exception {
    if (!stepping.run(steps, this::announce)) {
      ended.get();
    }
  }

  private void announce(Stepping.Outcome step) {
    draft.captures.forEach(Capture::endBatch);
    List<StateChange> state = recording == null ? List.of() : recording.collectState();
    link.announceOneOfMany(
        "stepped", new Stepped(id(), step.times(), progress(), collectProbes(), state));
  }

  private List<Probe.Report> collectProbes() {
    return recording == null ? null : recording.collect();
  }

  public void stopRecording() {
    if (recording != null) {
      recording.stop();
    }
  }

  /** How release 0.1.0 ended a step. The benchmark measures against it. */
  public List<Progress> checkpoint() throws Exception {
    cluster.triggerCheckpoint(id, CheckpointType.CONFIGURED).get();
    return progress();
  }

  public List<Progress> progress() {
    List<Progress> now = read(watch == null ? Map.of() : watch.pendingTimers());
    return Objects.requireNonNullElse(lastProgress, now);
  }

  /** Never waits for a task, which may be stuck. */
  List<Progress> counters() {
    return read(Map.of());
  }

  List<Task> tasks() {
    return cluster.tasksOf(id);
  }

  private List<Progress> read(Map<OperatorID, Long> timers) {
    List<Progress> operators = new ArrayList<>();
    // The timers for what a window's first phase holds will be set by its second.
    Map<Integer, Long> passedOn = new HashMap<>();
    for (OperatorFacts operator : description.operators()) {
      OperatorID operatorId = operatorIds.get(operator.id);
      OperatorMetrics.Reading reading =
          cluster.metrics().read(id, operatorId, operator.inputs.isEmpty());
      Long timer = timers.get(operatorId);
      if (operator.kind.equals("local-window-aggregate")) {
        passedOn.put(operator.id, timer);
        timer = null;
      }
      for (int input : operator.inputs) {
        timer = ObjectUtils.min(timer, passedOn.get(input));
      }
      operators.add(
          new Progress(
              operator.id,
              reading.rowsIn(),
              reading.rowsOut(),
              reading.dropped(),
              reading.watermark(),
              timer));
    }
    return operators;
  }

  void release() {
    draft.close();
  }
}
