package dev.streamfiddle.engine.gateway;

import dev.streamfiddle.engine.flink.InlineOperations;
import dev.streamfiddle.engine.flink.SessionClassLoader;
import dev.streamfiddle.engine.jobs.Jobs;
import dev.streamfiddle.engine.jobs.ParkingExecutorFactory;
import dev.streamfiddle.engine.link.WorkerLink;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.table.gateway.api.SqlGatewayService;
import org.apache.flink.table.gateway.service.SqlGatewayServiceImpl;
import org.apache.flink.table.gateway.service.context.DefaultContext;
import org.apache.flink.table.gateway.service.session.SessionManager;

/** Apache's SQL Gateway service, with the worker's pipes as its only endpoint. */
public final class Gateway {
  private final SessionManager sessions;
  private final SqlGatewayService service;
  private final WorkerLink link;
  private final Jobs jobs;

  public Gateway(WorkerLink link, Jobs jobs) {
    this.link = link;
    this.jobs = jobs;
    SessionClassLoader.installInThisThread();
    sessions = SessionManager.create(new DefaultContext(defaults(), List.of()));
    sessions.start();
    InlineOperations.installIn(sessions);
    service = new SqlGatewayServiceImpl(sessions);
  }

  /** Returns the new session's handle. */
  public String open() {
    return new GuardedSession(service, sessions, link, jobs).handle();
  }

  private static Configuration defaults() {
    Map<String, String> settings = new HashMap<>();
    settings.put("execution.target", ParkingExecutorFactory.NAME);
    settings.put("sql-gateway.session.idle-timeout", "0");
    settings.put("parallelism.default", "1");
    settings.put("table.local-time-zone", "UTC");
    settings.put("restart-strategy.type", "disable");
    // A watermark follows every advancing row, so that results repeat.
    settings.put("pipeline.auto-watermark-interval", "0");
    // Merged sinks would lose track of which INSERT wrote what.
    settings.put("table.optimizer.reuse-sink-enabled", "false");

    settings.put("jobmanager.scheduler", "Default");
    settings.put("execution.batch-shuffle-mode", "ALL_EXCHANGES_PIPELINED");
    // Rows leave at once, which also spares each exchange a thread that wakes to flush it.
    settings.put("execution.buffer-timeout.interval", "0ms");
    // One key group, in place of 128 that each job would set up.
    settings.put("pipeline.max-parallelism", "1");
    return Configuration.fromMap(settings);
  }
}
