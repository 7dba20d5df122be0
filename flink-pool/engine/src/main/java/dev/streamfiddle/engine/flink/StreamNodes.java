package dev.streamfiddle.engine.flink;

import org.apache.flink.streaming.api.graph.StreamNode;
import org.apache.flink.streaming.api.operators.StreamOperatorFactory;

/** Changes a planned graph. */
public final class StreamNodes {
  private StreamNodes() {}

  /** Not every version has a setter. */
  public static void setOperator(StreamNode node, StreamOperatorFactory<?> factory) {
    Internals.write(node, "operatorFactory", factory);
  }
}
