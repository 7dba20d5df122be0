package dev.streamfiddle.engine.stock;

import java.net.URI;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.runtime.minicluster.MiniCluster;
import org.apache.flink.runtime.minicluster.MiniClusterConfiguration;
import org.apache.flink.table.gateway.SqlGateway;
import org.apache.flink.table.gateway.service.context.DefaultContext;
import org.apache.flink.table.gateway.service.session.SessionManager;

/**
 * Apache's gateway on its REST endpoint with Flink's defaults, to compare speed and results with.
 * It has no guard, and a worker never starts it. It ends when its standard input closes.
 */
public final class StockGateway {
  private static final int SLOTS = 32;

  private StockGateway() {}

  /** Takes `shared` or `per-job`, and the port. */
  public static void main(String[] arguments) throws Exception {
    Map<String, String> settings = new HashMap<>();
    for (String key :
        List.of(
            "rest.bind-address",
            "jobmanager.bind-host",
            "taskmanager.bind-host",
            "taskmanager.host",
            "sql-gateway.endpoint.rest.address",
            "sql-gateway.endpoint.rest.bind-address")) {
      settings.put(key, "127.0.0.1");
    }
    settings.put("rest.bind-port", "0");
    settings.put("parallelism.default", "1");
    settings.put("table.local-time-zone", "UTC");
    settings.put("sql-gateway.endpoint.rest.port", arguments[1]);
    settings.put("sql-gateway.endpoint.rest.bind-port", arguments[1]);
    if (arguments[0].equals("shared")) {
      URI cluster = startCluster(Configuration.fromMap(settings));
      settings.put("execution.target", "remote");
      settings.put("rest.address", cluster.getHost());
      settings.put("rest.port", Integer.toString(cluster.getPort()));
    } else {
      settings.put("execution.target", "local");
      settings.put("execution.attached", "true");
    }
    Configuration configuration = Configuration.fromMap(settings);
    new SqlGateway(
            configuration, SessionManager.create(new DefaultContext(configuration, List.of())))
        .start();
    System.out.println("ready");
    System.in.readAllBytes();
    Runtime.getRuntime().halt(0);
  }

  private static URI startCluster(Configuration configuration) throws Exception {
    // The default is shared among the slots, which would leave a batch sort too little.
    configuration.setString("taskmanager.memory.managed.size", SLOTS * 128 + "m");
    configuration.setString("taskmanager.memory.network.min", "256m");
    configuration.setString("taskmanager.memory.network.max", "256m");
    MiniCluster cluster =
        new MiniCluster(
            new MiniClusterConfiguration.Builder()
                .setConfiguration(configuration)
                .setNumSlotsPerTaskManager(SLOTS)
                .build());
    cluster.start();
    return cluster.getRestAddress().get();
  }
}
