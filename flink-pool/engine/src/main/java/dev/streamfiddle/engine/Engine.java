package dev.streamfiddle.engine;

import dev.streamfiddle.engine.cluster.OutsideCluster;
import dev.streamfiddle.engine.flink.EngineCluster;
import dev.streamfiddle.engine.gateway.Gateway;
import dev.streamfiddle.engine.jobs.Jobs;
import dev.streamfiddle.engine.jobs.Watchdog;
import dev.streamfiddle.engine.link.WorkerLink;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.net.URI;
import java.util.concurrent.CompletableFuture;
import org.apache.flink.runtime.util.EnvironmentInformation;
import org.apache.flink.util.function.ThrowingRunnable;

/** One worker's Flink: Apache's SQL Gateway and a long-lived cluster, reached only by two pipes. */
public final class Engine {
  private Engine() {}

  record Ready(String flinkVersion) {}

  public static void main(String[] arguments) throws Exception {
    WorkerLink link = new WorkerLink(System.in, new FileOutputStream(FileDescriptor.out));
    // Flink prints generated code and more to standard output, which now belongs to the worker.
    System.setOut(System.err);
    try {
      EngineCluster cluster = new EngineCluster(Integer.getInteger("streamfiddle.slots", 16));
      CompletableFuture<Void> started =
          CompletableFuture.runAsync(ThrowingRunnable.unchecked(cluster::start));
      String address = System.getProperty("streamfiddle.cluster.url");
      OutsideCluster outside =
          address == null
              ? null
              : new OutsideCluster(
                  URI.create(address), System.getProperty("streamfiddle.cluster.engine-host"));
      Jobs jobs = new Jobs(cluster, outside, link);
      Watchdog watchdog = new Watchdog(jobs, link);
      new Requests(new Gateway(link, jobs), jobs, watchdog).serveOn(link);
      watchdog.start();
      started.get();
      link.announce("ready", new Ready(EnvironmentInformation.getVersion()));
      link.serve();
    } catch (Throwable failure) {
      failure.printStackTrace();
      Runtime.getRuntime().halt(1);
    } finally {
      // The pipe closes when the worker dies, however it dies, so no engine is ever orphaned.
      Runtime.getRuntime().halt(0);
    }
  }
}
