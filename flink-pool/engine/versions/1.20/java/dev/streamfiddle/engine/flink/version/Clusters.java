package dev.streamfiddle.engine.flink.version;

import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.apache.flink.api.common.time.Time;
import org.apache.flink.runtime.dispatcher.DispatcherGateway;
import org.apache.flink.runtime.dispatcher.MemoryExecutionGraphInfoStore;
import org.apache.flink.runtime.highavailability.HighAvailabilityServices;
import org.apache.flink.runtime.jobgraph.JobGraph;
import org.apache.flink.runtime.rpc.RpcUtils;

/** This version has jobs, and no applications. */
public final class Clusters {
  private Clusters() {}

  public static CompletableFuture<?> submit(DispatcherGateway dispatcher, JobGraph job) {
    return dispatcher.submitJob(job, RpcUtils.INF_TIMEOUT);
  }

  public static MemoryExecutionGraphInfoStore archive(int finishedJobsKept) {
    return new MemoryExecutionGraphInfoStore(Time.milliseconds(0), finishedJobsKept, null, null);
  }

  public static Map<Object, String> otherResultStores(HighAvailabilityServices services) {
    return Map.of();
  }
}
