package dev.streamfiddle.engine.jobs;

import dev.streamfiddle.engine.Handles;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.apache.flink.api.common.JobExecutionResult;
import org.apache.flink.api.common.JobID;
import org.apache.flink.api.common.JobStatus;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.configuration.DeploymentOptions;
import org.apache.flink.core.execution.JobClient;
import org.apache.flink.core.execution.PipelineExecutor;
import org.apache.flink.core.execution.PipelineExecutorFactory;
import org.apache.flink.core.execution.SavepointFormatType;
import org.apache.flink.runtime.jobgraph.OperatorID;
import org.apache.flink.runtime.operators.coordination.CoordinationRequest;
import org.apache.flink.runtime.operators.coordination.CoordinationRequestGateway;
import org.apache.flink.runtime.operators.coordination.CoordinationResponse;
import org.apache.flink.streaming.api.graph.StreamGraph;

/**
 * Flink's executor for this engine. It only parks the planned job in its session; the worker starts
 * it. So a run that is stopped while it is being planned can never leave a job behind.
 */
public final class ParkingExecutorFactory implements PipelineExecutorFactory {
  public static final String NAME = "streamfiddle";

  /** Names the {@link JobDraft} that receives the graph. */
  public static final String DRAFT_KEY = "streamfiddle.draft";

  @Override
  public String getName() {
    return NAME;
  }

  @Override
  public boolean isCompatibleWith(Configuration configuration) {
    return NAME.equals(configuration.get(DeploymentOptions.TARGET));
  }

  @Override
  public PipelineExecutor getExecutor(Configuration unused) {
    return (pipeline, configuration, classLoader) -> {
      Handles.get(configuration.getString(DRAFT_KEY, ""), JobDraft.class)
          .park((StreamGraph) pipeline);
      return CompletableFuture.completedFuture(new ParkedJobClient(new JobID()));
    };
  }

  /** Tells the gateway's own result poller to give up at once: rows are pushed instead. */
  private record ParkedJobClient(JobID id) implements JobClient, CoordinationRequestGateway {
    private static <T> CompletableFuture<T> unsupported() {
      return CompletableFuture.failedFuture(
          new UnsupportedOperationException("The worker controls this job"));
    }

    @Override
    public JobID getJobID() {
      return id;
    }

    @Override
    public CompletableFuture<JobStatus> getJobStatus() {
      return CompletableFuture.completedFuture(JobStatus.FINISHED);
    }

    @Override
    public CompletableFuture<Void> cancel() {
      return unsupported();
    }

    @Override
    public CompletableFuture<String> stopWithSavepoint(
        boolean drain, String directory, SavepointFormatType format) {
      return unsupported();
    }

    @Override
    public CompletableFuture<String> triggerSavepoint(
        String directory, SavepointFormatType format) {
      return unsupported();
    }

    @Override
    public CompletableFuture<Map<String, Object>> getAccumulators() {
      return unsupported();
    }

    @Override
    public CompletableFuture<JobExecutionResult> getJobExecutionResult() {
      return unsupported();
    }

    /** Which of these two Flink calls depends on its version. */
    public CompletableFuture<CoordinationResponse> sendCoordinationRequest(
        OperatorID operator, CoordinationRequest request) {
      return unsupported();
    }

    public CompletableFuture<CoordinationResponse> sendCoordinationRequest(
        String operator, CoordinationRequest request) {
      return unsupported();
    }
  }
}
