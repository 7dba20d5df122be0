package dev.streamfiddle.engine.cluster;

import dev.streamfiddle.engine.relay.Relay;
import java.io.File;
import java.net.URI;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.TimeUnit;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.flink.api.common.JobID;
import org.apache.flink.client.deployment.StandaloneClusterId;
import org.apache.flink.client.program.rest.RestClusterClient;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.configuration.RestOptions;
import org.apache.flink.core.fs.Path;
import org.apache.flink.runtime.jobgraph.JobGraph;
import org.apache.flink.runtime.jobmaster.JobResult;

/** The operator's own Flink session cluster, reached by its REST API. */
public final class OutsideCluster implements JobHost {
  /** Flink's own wait for a result backs off to two seconds. */
  private static final Executor NEXT_POLL =
      CompletableFuture.delayedExecutor(100, TimeUnit.MILLISECONDS);

  /** What the engine's connectors need beyond a Flink distribution. */
  private static final Pattern CONNECTOR_JARS =
      Pattern.compile("(engine|datafaker-.*|snakeyaml-\\d.*|rgxgen-.*|libphonenumber-.*)\\.jar");

  private final RestClusterClient<StandaloneClusterId> client;
  private final Relay relay;
  private final List<File> jars =
      Stream.of(System.getProperty("java.class.path").split(File.pathSeparator))
          .map(File::new)
          .filter(jar -> CONNECTOR_JARS.matcher(jar.getName()).matches())
          .toList();

  /** `engineHost` is this machine's address as the cluster's TaskManagers reach it. */
  public OutsideCluster(URI address, String engineHost) throws Exception {
    Configuration configuration = new Configuration();
    configuration.set(RestOptions.ADDRESS, address.getHost());
    configuration.set(RestOptions.PORT, address.getPort() < 0 ? 80 : address.getPort());
    configuration.set(RestOptions.RETRY_MAX_ATTEMPTS, 3);
    configuration.set(RestOptions.RETRY_DELAY, Duration.ofSeconds(1));
    client = new RestClusterClient<>(configuration, StandaloneClusterId.getInstance());
    relay = new Relay(engineHost);
  }

  public Relay relay() {
    return relay;
  }

  @Override
  public CompletableFuture<?> submit(JobGraph job) {
    jars.forEach(jar -> job.addJar(Path.fromLocalFile(jar)));
    return client.submitJob(job);
  }

  @Override
  public CompletableFuture<JobResult> requestJobResult(JobID job) {
    CompletableFuture<Void> over = new CompletableFuture<>();
    poll(job, over);
    return over.thenCompose(unused -> client.requestJobResult(job));
  }

  private void poll(JobID job, CompletableFuture<Void> over) {
    client
        .getJobStatus(job)
        .whenComplete(
            (status, failure) -> {
              if (failure != null) {
                over.completeExceptionally(failure);
              } else if (status.isGloballyTerminalState()) {
                over.complete(null);
              } else {
                NEXT_POLL.execute(() -> poll(job, over));
              }
            });
  }

  @Override
  public CompletableFuture<?> cancelJob(JobID job) {
    return client.cancel(job);
  }
}
