package dev.streamfiddle.engine.flink;

import org.apache.flink.table.gateway.service.session.SessionManager;
import org.apache.flink.util.concurrent.Executors;

/** Has the gateway plan a statement in the thread that asks, which is the one that has a budget. */
public final class InlineOperations {
  private InlineOperations() {}

  public static void installIn(SessionManager sessions) {
    Internals.write(sessions, "operationExecutorService", Executors.newDirectExecutorService());
  }
}
