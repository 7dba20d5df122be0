package dev.streamfiddle.engine.jobs;

import dev.streamfiddle.engine.cluster.EngineCluster;
import dev.streamfiddle.engine.link.WorkerLink;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;

/** The jobs of all open sessions, parked, running or ended. */
public final class Jobs {
  private final Map<String, Job> jobs = new ConcurrentHashMap<>();
  private final EngineCluster cluster;
  private final WorkerLink link;

  public Jobs(EngineCluster cluster, WorkerLink link) {
    this.cluster = cluster;
    this.link = link;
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

  List<Job> running() {
    return jobs.values().stream().filter(Job::isRunning).toList();
  }
}
