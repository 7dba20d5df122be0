package dev.streamfiddle.engine.budgets;

import com.sun.management.ThreadMXBean;
import java.lang.management.ManagementFactory;

/** What a thread has used since some moment. CPU time does not depend on who else is working. */
public final class Usage {
  private static final ThreadMXBean THREADS = (ThreadMXBean) ManagementFactory.getThreadMXBean();

  private final long thread;
  private final long nanoseconds;
  private final long bytes;

  @SuppressWarnings("deprecation")
  public Usage(Thread of) {
    thread = of.getId();
    nanoseconds = THREADS.getThreadCpuTime(thread);
    bytes = THREADS.getThreadAllocatedBytes(thread);
  }

  public double cpuSeconds() {
    return Math.max(0, THREADS.getThreadCpuTime(thread) - nanoseconds) / 1e9;
  }

  /** Garbage included, so the most that it can have come to hold. */
  public long allocatedBytes() {
    return Math.max(0, THREADS.getThreadAllocatedBytes(thread) - bytes);
  }
}
