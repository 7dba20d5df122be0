package dev.streamfiddle.engine.flink;

import java.io.BufferedReader;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.net.URL;
import java.net.URLConnection;
import java.net.URLStreamHandler;
import java.nio.charset.StandardCharsets;
import java.util.Collections;
import java.util.Enumeration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.flink.table.gateway.service.context.SessionContext;
import org.apache.flink.table.planner.delegation.DefaultPlannerFactory;
import org.apache.flink.util.MutableURLClassLoader;

/**
 * One class loader for all sessions, none of which may add a jar. Flink would make one for each
 * statement, and search every jar for its factories several times while it plans. Among the
 * factories, ours takes the place of the planner's.
 */
public final class SessionClassLoader extends MutableURLClassLoader {
  private static final String SERVICES = "META-INF/services/";

  private static final String STOCK_PLANNER = DefaultPlannerFactory.class.getName();

  static {
    registerAsParallelCapable();
  }

  private static final SessionClassLoader SHARED = new SessionClassLoader();

  private final Map<String, URL> providerLists = new ConcurrentHashMap<>();

  private SessionClassLoader() {
    super(new URL[0], getSystemClassLoader());
  }

  /** Flink finds some factories through a thread's own loader, which new threads inherit. */
  public static void installInThisThread() {
    Thread.currentThread().setContextClassLoader(SHARED);
  }

  public static void installIn(SessionContext session) {
    Internals.write(session, "userClassloader", SHARED);
    Internals.write(session.getSessionState().resourceManager, "userClassLoader", SHARED);
  }

  @Override
  public Enumeration<URL> getResources(String name) throws IOException {
    if (!name.startsWith(SERVICES)) {
      return super.getResources(name);
    }
    if (!providerLists.containsKey(name)) {
      providerLists.put(name, inMemory(name, providersOf(name)));
    }
    return Collections.enumeration(List.of(providerLists.get(name)));
  }

  private byte[] providersOf(String service) throws IOException {
    StringBuilder providers = new StringBuilder();
    for (URL list : Collections.list(super.getResources(service))) {
      try (BufferedReader reader =
          new BufferedReader(new InputStreamReader(list.openStream(), StandardCharsets.UTF_8))) {
        reader
            .lines()
            .filter(line -> !line.isBlank() && !line.startsWith("#"))
            .map(line -> line.equals(STOCK_PLANNER) ? WatchedPlannerFactory.class.getName() : line)
            .forEach(line -> providers.append(line).append('\n'));
      }
    }
    return providers.toString().getBytes(StandardCharsets.UTF_8);
  }

  private static URL inMemory(String name, byte[] content) throws IOException {
    URLStreamHandler handler =
        new URLStreamHandler() {
          @Override
          protected URLConnection openConnection(URL url) {
            return new URLConnection(url) {
              @Override
              public void connect() {}

              @Override
              public InputStream getInputStream() {
                return new ByteArrayInputStream(content);
              }
            };
          }
        };
    return new URL("memory", "", -1, name, handler);
  }

  @Override
  public void addURL(URL url) {
    throw new UnsupportedOperationException("A session cannot add a jar.");
  }

  @Override
  public MutableURLClassLoader copy() {
    return this;
  }

  @Override
  public void close() {}
}
