package dev.streamfiddle.engine.cluster;

import java.util.concurrent.CompletableFuture;
import org.apache.flink.api.common.JobID;
import org.apache.flink.runtime.jobgraph.JobGraph;
import org.apache.flink.runtime.jobmaster.JobResult;

/** A cluster that can run a job: the engine's own, or one outside. */
public interface JobHost {
  CompletableFuture<?> submit(JobGraph job);

  CompletableFuture<JobResult> requestJobResult(JobID job);

  CompletableFuture<?> cancelJob(JobID job);
}
