package dev.streamfiddle.engine.connectors;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URL;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Enumeration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import org.apache.flink.table.factories.DynamicTableFactory.Context;
import org.apache.flink.table.factories.Factory;
import org.apache.flink.table.factories.FactoryUtil;
import org.apache.flink.util.ChildFirstClassLoader;
import org.apache.flink.util.FlinkUserCodeClassLoader;
import org.apache.flink.util.TemporaryClassLoaderContext;

/**
 * The real connectors and formats. No session's or job's class loader can see them, so SQL cannot
 * name one of their factories, and their jars stay shut until a table first needs one.
 */
public final class ConnectorJars {
  private static final List<String> FOLDERS = List.of("connectors", "kafka");

  /** Some of the jars bundle their own copy of these. */
  private static final String[] ENGINE_PACKAGES = {
    "java.", "org.slf4j.", "org.apache.flink.connector.base.", "org.apache.commons."
  };

  private ConnectorJars() {}

  private static final class Lazy {
    static final ClassLoader LOADER = new Loader(jars());
  }

  private static final class Loader extends ClassLoader {
    static {
      registerAsParallelCapable();
    }

    private final Map<String, List<URL>> resources = new ConcurrentHashMap<>();

    /** Child first, since an operator who opens real topics has some jars on the classpath too. */
    Loader(URL[] jars) {
      super(
          new ChildFirstClassLoader(
              jars,
              ConnectorJars.class.getClassLoader(),
              ENGINE_PACKAGES,
              FlinkUserCodeClassLoader.NOOP_EXCEPTION_HANDLER));
    }

    /** A factory looks for its formats several times, and each look would search every jar. */
    @Override
    public Enumeration<URL> getResources(String name) throws IOException {
      if (!resources.containsKey(name)) {
        resources.put(name, Collections.list(super.getResources(name)));
      }
      return Collections.enumeration(resources.get(name));
    }
  }

  private static URL[] jars() {
    try {
      List<URL> jars = new ArrayList<>();
      for (String name : FOLDERS) {
        Path folder = Path.of(System.getProperty("streamfiddle.jars"), name);
        try (DirectoryStream<Path> files = Files.newDirectoryStream(folder, "*.jar")) {
          for (Path jar : files) {
            jars.add(jar.toUri().toURL());
          }
        }
      }
      return jars.toArray(URL[]::new);
    } catch (IOException missing) {
      throw new UncheckedIOException(missing);
    }
  }

  public static ClassLoader loader() {
    return Lazy.LOADER;
  }

  public static <F extends Factory> F factory(Class<F> kind, String identifier) {
    return FactoryUtil.discoverFactory(loader(), kind, identifier);
  }

  /** The table as a real factory may see it: with {@link InertOptions}, and with these jars. */
  public static Context contextFor(Context table, Map<String, String> options) {
    return new FactoryUtil.DefaultDynamicTableContext(
        table.getObjectIdentifier(),
        table.getCatalogTable().copy(InertOptions.of(options)),
        Map.of(),
        table.getConfiguration(),
        loader(),
        table.isTemporary());
  }

  /** For code that finds classes through its thread's loader. */
  public static <T> T within(Supplier<T> work) {
    try (TemporaryClassLoaderContext swapped = TemporaryClassLoaderContext.of(loader())) {
      return work.get();
    }
  }
}
