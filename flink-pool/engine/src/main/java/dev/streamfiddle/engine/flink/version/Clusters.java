package dev.streamfiddle.engine.flink.version;

import java.time.Duration;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.apache.flink.runtime.application.SingleJobApplication;
import org.apache.flink.runtime.dispatcher.DispatcherGateway;
import org.apache.flink.runtime.dispatcher.MemoryArchivedApplicationStore;
import org.apache.flink.runtime.highavailability.HighAvailabilityServices;
import org.apache.flink.runtime.jobgraph.JobGraph;
import org.apache.flink.runtime.rpc.RpcUtils;

/** A job is submitted, and remembered, as an application. */
public final class Clusters {
  private Clusters() {}

  public static CompletableFuture<?> submit(DispatcherGateway dispatcher, JobGraph job) {
    return dispatcher.submitApplication(new SingleJobApplication(job), RpcUtils.INF_TIMEOUT);
  }

  public static MemoryArchivedApplicationStore archive(int finishedJobsKept) {
    return new MemoryArchivedApplicationStore(Duration.ZERO, finishedJobsKept, null, null);
  }

  /** The stores besides that of job results, each with the field that grows with every job. */
  public static Map<Object, String> otherResultStores(HighAvailabilityServices services)
      throws Exception {
    return Map.of(services.getApplicationResultStore(), "cleanResults");
  }
}
