package dev.streamfiddle.engine.functions;

import java.io.File;
import java.io.IOException;
import java.net.MalformedURLException;
import java.net.URL;
import java.net.URLClassLoader;
import java.util.Collections;
import java.util.Enumeration;

/**
 * Loads the jars that the operator has named, if any. It is then the JVM's system class loader,
 * which sessions and jobs share. Its parent goes first, so a jar can replace nothing of Flink's.
 */
public final class FunctionJars extends URLClassLoader {
  private static final String FLINK_SERVICES = "META-INF/services/org.apache.flink.";

  static {
    registerAsParallelCapable();
  }

  public FunctionJars(ClassLoader engine) throws MalformedURLException {
    super(new URL[0], engine);
    for (String jar : System.getProperty("streamfiddle.function-jars").split(File.pathSeparator)) {
      addURL(new File(jar).toURI().toURL());
    }
  }

  /** The JVM calls this with the jar of the engine's agent, which the parent already has. */
  void appendToClassPathForInstrumentation(String jar) {}

  static boolean areNamed() {
    return getSystemClassLoader() instanceof FunctionJars;
  }

  /** None of the class's code runs. Throws a LinkageError if it is there and cannot be used. */
  public static boolean hold(String className) {
    try {
      return areNamed()
          && Class.forName(className, false, getSystemClassLoader()).getClassLoader()
              instanceof FunctionJars;
    } catch (ClassNotFoundException missing) {
      return false;
    }
  }

  /** A job's jar often bundles connectors and formats, whose factories must stay out of reach. */
  @Override
  public Enumeration<URL> findResources(String name) throws IOException {
    return name.startsWith(FLINK_SERVICES)
        ? Collections.emptyEnumeration()
        : super.findResources(name);
  }
}
