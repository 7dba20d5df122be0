package dev.streamfiddle.engine.flink;

import java.io.IOException;
import java.io.InputStream;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.net.URL;
import java.util.Collections;
import java.util.List;
import org.apache.flink.util.ExceptionUtils;

/**
 * Flink parses each long generated class twice in search of methods to split, which is an eighth of
 * a window query's run, and mostly finds none. This looks first, and gives the same code.
 */
public final class CodeSplitting {
  private static final String SPLITTER = "org.apache.flink.table.codesplit.JavaCodeSplitter";
  private static final Method FLINKS_SPLIT = new HiddenSplitterLoader().splitMethod();

  private CodeSplitting() {}

  public static String split(String code, int maxMethodLength, int maxClassMemberCount) {
    return longestMember(code) < maxMethodLength
        ? code
        : splitByFlink(code, maxMethodLength, maxClassMemberCount);
  }

  static String splitByFlink(String code, int maxMethodLength, int maxClassMemberCount) {
    try {
      return (String) FLINKS_SPLIT.invoke(null, code, maxMethodLength, maxClassMemberCount);
    } catch (InvocationTargetException thrown) {
      ExceptionUtils.rethrow(thrown.getCause());
      throw new AssertionError(thrown);
    } catch (IllegalAccessException failure) {
      throw new IllegalStateException(failure);
    }
  }

  /** The longest block directly in a class, braces included. No method's body is longer. */
  static int longestMember(String code) {
    int depth = 0;
    int opened = 0;
    int longest = 0;
    for (int at = 0; at < code.length(); at = endOfToken(code, at)) {
      char character = code.charAt(at);
      if (character == '{' && ++depth == 2) {
        opened = at;
      } else if (character == '}' && depth-- == 2) {
        longest = Math.max(longest, at + 1 - opened);
      }
    }
    return depth == 0 ? longest : code.length();
  }

  /** Literals and comments hold users' text, whose braces must not count. */
  static int endOfToken(String code, int start) {
    char first = code.charAt(start);
    int at = start + 1;
    if (first == '"' || first == '\'') {
      while (at < code.length() && code.charAt(at) != first) {
        at += code.charAt(at) == '\\' ? 2 : 1;
      }
      return at + 1;
    }
    if (first != '/' || !(code.startsWith("/", at) || code.startsWith("*", at))) {
      return at;
    }
    String closing = code.charAt(at) == '/' ? "\n" : "*/";
    int closed = code.indexOf(closing, at + 1);
    return closed < 0 ? code.length() : closed + closing.length();
  }

  /** Loads Flink's own splitter, which ours hides. */
  private static final class HiddenSplitterLoader extends ClassLoader {
    HiddenSplitterLoader() {
      super(CodeSplitting.class.getClassLoader());
    }

    Method splitMethod() {
      try {
        List<URL> copies = Collections.list(getResources(SPLITTER.replace('.', '/') + ".class"));
        try (InputStream flinks = copies.get(1).openStream()) {
          byte[] bytes = flinks.readAllBytes();
          return defineClass(SPLITTER, bytes, 0, bytes.length)
              .getMethod("split", String.class, int.class, int.class);
        }
      } catch (IOException | NoSuchMethodException failure) {
        throw new IllegalStateException("Flink's code splitter cannot be loaded.", failure);
      }
    }
  }
}
