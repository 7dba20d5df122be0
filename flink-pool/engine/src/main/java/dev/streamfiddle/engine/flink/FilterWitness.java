package dev.streamfiddle.engine.flink;

import dev.streamfiddle.engine.facts.Condition;
import dev.streamfiddle.engine.probe.Probe;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.flink.api.common.functions.DefaultOpenContext;
import org.apache.flink.api.common.functions.FlatMapFunction;
import org.apache.flink.api.common.functions.util.FunctionUtils;
import org.apache.flink.api.common.functions.util.ListCollector;
import org.apache.flink.streaming.api.operators.AbstractStreamOperator;
import org.apache.flink.table.data.RowData;

/** Asks Flink's own code for each part of a filter about a row that did not pass it. */
final class FilterWitness implements Witness {
  private final AbstractStreamOperator<?> operator;
  private final Probe probe;

  /** Compiled when first needed. A part that cannot be judged maps to null. */
  private final Map<Integer, FlatMapFunction<RowData, RowData>> compiled = new HashMap<>();

  FilterWitness(AbstractStreamOperator<?> operator, Probe probe) {
    this.operator = operator;
    this.probe = probe;
  }

  @Override
  public void after(Take take, boolean passed, boolean late) {
    if (passed) {
      return;
    }
    List<Integer> unjudged = new ArrayList<>();
    for (int part = 0; part < probe.facts.conditions.size(); part++) {
      RowData truth = judge(part, take.row());
      if (truth == null) {
        unjudged.add(part);
      } else if (truth.isNullAt(0) || !truth.getBoolean(0)) {
        probe.note(Map.of("failed", part, "was", truth.isNullAt(0) ? "null" : "false"));
        return;
      }
    }
    if (unjudged.size() == 1) {
      probe.note("failed", unjudged.get(0));
    }
  }

  private RowData judge(int part, RowData row) {
    try {
      if (!compiled.containsKey(part)) {
        compiled.put(part, null);
        compiled.put(part, compile(probe.facts.conditions.get(part)));
      }
      List<RowData> truth = new ArrayList<>(1);
      if (compiled.get(part) != null) {
        compiled.get(part).flatMap(row, new ListCollector<>(truth));
      }
      return truth.isEmpty() ? null : truth.get(0);
    } catch (Exception guardedByAnotherPart) {
      return null;
    }
  }

  private FlatMapFunction<RowData, RowData> compile(Condition condition) throws Exception {
    if (condition.code() == null) {
      return null;
    }
    var function = condition.code().newInstance(operator.getUserCodeClassloader());
    FunctionUtils.setFunctionRuntimeContext(function, operator.getRuntimeContext());
    FunctionUtils.openFunction(function, DefaultOpenContext.INSTANCE);
    return function;
  }
}
