package dev.streamfiddle.engine.jobs;

import dev.streamfiddle.engine.cluster.OutsideCluster;
import dev.streamfiddle.engine.flink.EngineCluster;
import dev.streamfiddle.engine.link.WorkerLink;
import java.time.Duration;
import java.time.ZoneId;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;

/** The jobs of all open sessions, parked, running or ended. */
public final class Jobs {
  private final Map<String, Job> jobs = new ConcurrentHashMap<>();
  private final EngineCluster cluster;
  private final OutsideCluster outside;
  private final WorkerLink link;
  private volatile long lastStatementAt = System.nanoTime();

  /** `outside` is null unless the operator has named a cluster. */
  public Jobs(EngineCluster cluster, OutsideCluster outside, WorkerLink link) {
    this.outside = outside;
    this.cluster = cluster;
    this.link = link;
  }

  public JobDraft draft(ZoneId zone) {
    lastStatementAt = System.nanoTime();
    return new JobDraft(zone, outside == null ? null : outside.relay());
  }

  public void start(
      String id, int maxRowCharacters, boolean onOutsideCluster, long recordedCharacters) {
    get(id).start(onOutsideCluster ? outside : cluster, maxRowCharacters, recordedCharacters);
  }

  /** Lists the jobs that the outside cluster has not yet reported as ended, too. */
  public EngineCluster.Status status() throws Exception {
    return cluster.status(running().stream().filter(Job::isOutside).map(Job::id).toList());
  }

  public Job add(JobDraft draft) {
    Job job = new Job(draft, cluster, link);
    jobs.put(job.id(), job);
    return job;
  }

  public Job get(String id) {
    return Objects.requireNonNull(jobs.get(id), () -> "Job " + id + " is gone");
  }

  public void remove(Job job) throws Exception {
    job.cancel();
    job.release();
    jobs.remove(job.id());
  }

  Duration sinceLastStatement() {
    return Duration.ofNanos(System.nanoTime() - lastStatementAt);
  }

  List<Job> running() {
    return jobs.values().stream().filter(Job::isRunning).toList();
  }
}
