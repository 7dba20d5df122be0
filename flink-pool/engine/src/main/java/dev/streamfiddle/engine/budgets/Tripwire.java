package dev.streamfiddle.engine.budgets;

/**
 * What rewritten methods call. This is only the pattern: {@link Tripwires} defines a copy in
 * java.lang, where the JDK's own classes can see it.
 */
public final class Tripwire {
  public static volatile boolean armed;
  public static volatile Runnable onPass;
  public static volatile Runnable onLargeArray;
  public static volatile long mostArrayBytes;

  private Tripwire() {}

  public static void pass() {
    if (armed) {
      onPass.run();
    }
  }

  public static void allocate(int length, int bytesEach) {
    if ((long) length * bytesEach > mostArrayBytes) {
      onLargeArray.run();
    }
  }
}
