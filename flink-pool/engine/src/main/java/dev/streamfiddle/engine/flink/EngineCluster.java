package dev.streamfiddle.engine.flink;

import dev.streamfiddle.engine.cluster.JobHost;
import dev.streamfiddle.engine.flink.version.Clusters;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import org.apache.flink.api.common.JobID;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.runtime.blob.BlobServer;
import org.apache.flink.runtime.client.JobStatusMessage;
import org.apache.flink.runtime.clusterframework.types.ResourceID;
import org.apache.flink.runtime.dispatcher.SessionDispatcherFactory;
import org.apache.flink.runtime.dispatcher.runner.DefaultDispatcherRunnerFactory;
import org.apache.flink.runtime.entrypoint.component.DefaultDispatcherResourceManagerComponentFactory;
import org.apache.flink.runtime.entrypoint.component.DispatcherResourceManagerComponent;
import org.apache.flink.runtime.heartbeat.HeartbeatServices;
import org.apache.flink.runtime.jobgraph.JobGraph;
import org.apache.flink.runtime.metrics.MetricRegistry;
import org.apache.flink.runtime.metrics.MetricRegistryConfiguration;
import org.apache.flink.runtime.metrics.MetricRegistryImpl;
import org.apache.flink.runtime.minicluster.MiniCluster;
import org.apache.flink.runtime.resourcemanager.StandaloneResourceManagerFactory;
import org.apache.flink.runtime.rpc.FatalErrorHandler;
import org.apache.flink.runtime.security.token.DelegationTokenManager;
import org.apache.flink.runtime.taskexecutor.TaskExecutor;
import org.apache.flink.runtime.taskexecutor.slot.TaskSlotTable;
import org.apache.flink.runtime.taskmanager.Task;
import org.apache.flink.runtime.webmonitor.retriever.MetricQueryServiceRetriever;

/** A MiniCluster that can live for days: it forgets finished jobs and serves no REST route. */
public final class EngineCluster extends MiniCluster implements JobHost {
  private static final int FINISHED_JOBS_KEPT = 32;

  private OperatorMetrics metrics;

  public record Status(int taskManagers, List<String> jobs) {}

  public EngineCluster(int slots) {
    super(ClusterSettings.forSlots(slots));
  }

  @Override
  public void start() throws Exception {
    super.start();
    JobRecords.bound(getHaServices());
    // Flink caches generated classes by class loader, and makes a loader per job. No job brings
    // jars, so they can all share one loader and so the compiled classes.
    Internals.write(
        Internals.read(taskExecutor(), "libraryCacheManager", Object.class),
        "wrapsSystemClassLoader",
        true);
  }

  public OperatorMetrics metrics() {
    return metrics;
  }

  /** MiniCluster's own way copies the graph first, and looks for jars to upload. */
  @Override
  public CompletableFuture<?> submit(JobGraph job) {
    return getDispatcherGatewayFuture().thenCompose(dispatcher -> Clusters.submit(dispatcher, job));
  }

  public Status status(List<String> jobsOutside) throws Exception {
    List<String> jobs = new ArrayList<>(jobsOutside);
    for (JobStatusMessage job : listJobs().get()) {
      if (!job.getJobState().isGloballyTerminalState()) {
        jobs.add(job.getJobId().toString());
      }
    }
    return new Status(requestClusterOverview().get().getNumTaskManagersConnected(), jobs);
  }

  public List<Task> tasksOf(JobID job) {
    TaskExecutor executor = taskExecutor();
    TaskSlotTable<?> slots = Internals.read(executor, "taskSlotTable", TaskSlotTable.class);
    return CompletableFuture.supplyAsync(
            () -> {
              List<Task> tasks = new ArrayList<>();
              slots.getTasks(job).forEachRemaining(task -> tasks.add((Task) task));
              return tasks;
            },
            Internals.read(executor, "mainThreadExecutor", Executor.class))
        .join();
  }

  private TaskExecutor taskExecutor() {
    return (TaskExecutor) Internals.read(this, "taskManagers", List.class).get(0);
  }

  @Override
  protected MetricRegistryImpl createMetricRegistry(
      Configuration configuration, long maxMessageBytes) {
    metrics =
        new OperatorMetrics(
            MetricRegistryConfiguration.fromConfiguration(configuration, maxMessageBytes));
    return metrics;
  }

  @Override
  protected Collection<DispatcherResourceManagerComponent>
      createDispatcherResourceManagerComponents(
          Configuration configuration,
          RpcServiceFactory rpcServices,
          BlobServer blobServer,
          HeartbeatServices heartbeats,
          DelegationTokenManager delegationTokens,
          MetricRegistry metricRegistry,
          MetricQueryServiceRetriever metricQueries,
          FatalErrorHandler fatalErrors)
          throws Exception {
    return List.of(
        new DefaultDispatcherResourceManagerComponentFactory(
                DefaultDispatcherRunnerFactory.createSessionRunner(
                    SessionDispatcherFactory.INSTANCE),
                StandaloneResourceManagerFactory.getInstance(),
                new RoutelessRestEndpointFactory())
            .create(
                configuration,
                ResourceID.generate(),
                getIOExecutor(),
                rpcServices.createRpcService(),
                getHaServices(),
                blobServer,
                heartbeats,
                delegationTokens,
                metricRegistry,
                Clusters.archive(FINISHED_JOBS_KEPT),
                metricQueries,
                List.of(),
                fatalErrors));
  }
}
