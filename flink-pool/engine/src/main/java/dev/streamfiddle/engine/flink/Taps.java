package dev.streamfiddle.engine.flink;

import dev.streamfiddle.engine.probe.Probe;
import dev.streamfiddle.engine.probe.Recording;
import java.lang.reflect.Field;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.flink.runtime.checkpoint.channel.InputChannelInfo;
import org.apache.flink.runtime.jobgraph.OperatorID;
import org.apache.flink.streaming.api.graph.StreamEdge;
import org.apache.flink.streaming.api.graph.StreamNode;
import org.apache.flink.streaming.api.operators.Output;
import org.apache.flink.streaming.api.operators.StreamOperator;
import org.apache.flink.streaming.api.operators.TimestampedCollector;
import org.apache.flink.streaming.api.watermark.Watermark;
import org.apache.flink.streaming.runtime.io.PushingAsyncDataInput.DataOutput;
import org.apache.flink.streaming.runtime.io.StreamInputProcessor;
import org.apache.flink.streaming.runtime.io.StreamOneInputProcessor;
import org.apache.flink.streaming.runtime.streamrecord.StreamRecord;
import org.apache.flink.streaming.runtime.tasks.StreamTask;

/**
 * Listens on every edge of one task's chain. It adds no operator and no copy, and passes each call
 * on as it came, so the job runs as it would without. The listeners are proxies because Flink's
 * interfaces differ between versions.
 */
final class Taps {
  private final Map<OperatorID, StreamNode> nodes;
  private final Recording recording;
  private final Map<Integer, TappedOperator> chain = new HashMap<>();
  private volatile List<Probe> probes = List.of();

  Taps(Map<OperatorID, StreamNode> nodes, Recording recording) {
    this.nodes = nodes;
    this.recording = recording;
  }

  List<Probe> probes() {
    return probes;
  }

  /** Operators wrap their output when they open, so this must come before. */
  void install(
      StreamTask<?, ?> task, List<StreamOperator<?>> operators, StreamInputProcessor input) {
    for (StreamOperator<?> operator : operators) {
      StreamNode node = nodes.get(operator.getOperatorID());
      chain.put(node.getId(), new TappedOperator(operator, node, recording.probeOf(node.getId())));
    }
    probes = chain.values().stream().map(TappedOperator::probe).toList();
    TappedOperator head = chain.get(task.getConfiguration().getVertexID());
    boolean pulled = input != null && head.node().getInEdges().isEmpty();
    for (TappedOperator operator : chain.values()) {
      if (operator == head && pulled) {
        // A source is handed its output with each request for rows.
        Internals.write(input, "output", emits(DataOutput.class, outputOf(input), head));
      } else {
        tapOutput(operator);
      }
    }
    if (input != null && !pulled) {
      tapInputs(task, input, head);
    }
  }

  void opened() {
    chain.values().forEach(TappedOperator::opened);
    chain.clear();
  }

  private void tapOutput(TappedOperator tapped) {
    StreamOperator<?> operator = tapped.operator();
    Object output = outputOf(operator);
    Object listener = emits(Output.class, output, tapped);
    Internals.write(operator, "output", listener);
    // An asynchronous operator has wrapped it already.
    for (Field field : Internals.fieldsOf(operator)) {
      if (Internals.value(field, operator) instanceof TimestampedCollector<?> collector
          && outputOf(collector) == output) {
        Internals.write(collector, "output", listener);
      }
    }
  }

  /** What an operator emits, those that are chained to it take within the same call. */
  private Object emits(Class<?> type, Object output, TappedOperator from) {
    List<TappedOperator> takers = new ArrayList<>();
    for (StreamEdge edge : from.node().getOutEdges()) {
      if (chain.containsKey(edge.getTargetId())) {
        takers.add(chain.get(edge.getTargetId()));
      }
    }
    return listener(
        type,
        (proxy, method, arguments) -> {
          Object given = recording.isOn() && arguments != null ? arguments[0] : null;
          if (given instanceof StreamRecord<?> record) {
            from.emit(record);
            takers.forEach(taker -> taker.beginTake(0, record));
            pass(output, method, arguments);
            takers.forEach(TappedOperator::endTake);
            return null;
          }
          if (given instanceof Watermark watermark) {
            from.emitWatermark(watermark.getTimestamp());
            takers.forEach(taker -> taker.probe().watermark(watermark.getTimestamp()));
          }
          return pass(output, method, arguments);
        });
  }

  private void tapInputs(StreamTask<?, ?> task, StreamInputProcessor input, TappedOperator head) {
    // A gate for each edge, but not in the order of the operator's inputs.
    int[] inputOfGate =
        task.getConfiguration().getInPhysicalEdges(Taps.class.getClassLoader()).stream()
            .mapToInt(head.node().getInEdges()::indexOf)
            .toArray();
    Object[] sides =
        input instanceof StreamOneInputProcessor<?>
            ? new Object[] {input}
            : Internals.read(input, "inputProcessors", Object[].class);
    for (Object side : sides) {
      Object output = outputOf(side);
      InvocationHandler takes =
          (proxy, method, arguments) -> {
            if (!recording.isOn() || arguments == null) {
              return pass(output, method, arguments);
            }
            if (arguments[0] instanceof StreamRecord<?> record) {
              head.beginTake(inputOfGate[lastChannelOf(side).getGateIdx()], record);
              pass(output, method, arguments);
              head.endTake();
            } else if (sides.length > 1) {
              head.expectCombinedWatermark();
              pass(output, method, arguments);
              head.noteCombinedWatermark();
            } else {
              if (arguments[0] instanceof Watermark watermark) {
                head.probe().watermark(watermark.getTimestamp());
              }
              pass(output, method, arguments);
            }
            return null;
          };
      Internals.write(side, "output", listener(DataOutput.class, takes));
    }
  }

  private static InputChannelInfo lastChannelOf(Object side) {
    Object network = Internals.read(side, "input", Object.class);
    return Internals.read(network, "lastChannel", InputChannelInfo.class);
  }

  private static Object outputOf(Object owner) {
    return Internals.read(owner, "output", Object.class);
  }

  private static Object listener(Class<?> type, InvocationHandler handler) {
    return Proxy.newProxyInstance(Taps.class.getClassLoader(), new Class<?>[] {type}, handler);
  }

  private static Object pass(Object target, Method method, Object[] arguments) throws Throwable {
    try {
      return method.invoke(target, arguments);
    } catch (InvocationTargetException thrown) {
      throw thrown.getCause();
    }
  }
}
