package dev.streamfiddle.engine.flink;

import dev.streamfiddle.engine.flink.version.Clusters;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Consumer;
import org.apache.flink.runtime.highavailability.HighAvailabilityServices;

/** A MiniCluster keeps each job's result and leader election for ever. This keeps the latest. */
final class JobRecords {
  private static final int KEPT = 256;

  private JobRecords() {}

  static void bound(HighAvailabilityServices services) throws Exception {
    Object lock = Internals.read(services, "lock", Object.class);
    Map<?, ?> elections = Internals.read(services, "jobManagerLeaderServices", Map.class);
    Internals.write(
        services.getJobResultStore(),
        "cleanJobResults",
        latest(
            job -> {
              synchronized (lock) {
                elections.remove(job);
              }
            }));
    Clusters.otherResultStores(services)
        .forEach((store, field) -> Internals.write(store, field, latest(unused -> {})));
  }

  private static Map<Object, Object> latest(Consumer<Object> forgotten) {
    return Collections.synchronizedMap(
        new LinkedHashMap<>() {
          @Override
          protected boolean removeEldestEntry(Map.Entry<Object, Object> eldest) {
            if (size() <= KEPT) {
              return false;
            }
            forgotten.accept(eldest.getKey());
            return true;
          }
        });
  }
}
