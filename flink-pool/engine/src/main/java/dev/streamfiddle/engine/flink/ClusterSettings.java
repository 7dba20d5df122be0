package dev.streamfiddle.engine.flink;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.runtime.minicluster.MiniClusterConfiguration;

/** Flink's settings for many tiny, short jobs in one process. */
final class ClusterSettings {
  /** A budget that operators draw on lazily. A batch sort alone insists on 10 MB of it. */
  private static final int MANAGED_MEGABYTES_PER_SLOT = 160;

  private ClusterSettings() {}

  static MiniClusterConfiguration forSlots(int slots) {
    Map<String, String> settings = new HashMap<>();
    for (String key :
        List.of(
            "rest.address",
            "rest.bind-address",
            "jobmanager.bind-host",
            "taskmanager.bind-host",
            "taskmanager.host")) {
      settings.put(key, "127.0.0.1");
    }
    settings.put("rest.bind-port", "0");
    settings.put("rest.server.numThreads", "1");
    settings.put(
        "taskmanager.memory.managed.size", (long) slots * MANAGED_MEGABYTES_PER_SLOT + "m");
    settings.put("taskmanager.memory.network.min", "64m");
    settings.put("taskmanager.memory.network.max", "64m");
    settings.put("taskmanager.network.sort-shuffle.min-buffers", "16");

    // Each of these defaults makes a job wait for tens of milliseconds.
    settings.put("jobmanager.scheduler", "Default");
    settings.put("slotmanager.requirement-check.delay", "0ms");
    settings.put("slot.request.max-interval", "0ms");
    settings.put("taskmanager.network.request-backoff.initial", "1");

    // The supervisor judges liveness. A pause of this one process must not fail its own jobs.
    settings.put("heartbeat.timeout", "10min");
    settings.put("pekko.ask.callstack", "false");
    settings.put("pekko.ask.timeout", "2min");
    settings.put("slot.request.timeout", "1min");
    settings.put("task.cancellation.interval", "1s");
    return new MiniClusterConfiguration.Builder()
        .setConfiguration(Configuration.fromMap(settings))
        .setNumTaskManagers(1)
        .setNumSlotsPerTaskManager(slots)
        .build();
  }
}
