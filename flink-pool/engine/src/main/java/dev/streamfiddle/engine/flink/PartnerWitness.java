package dev.streamfiddle.engine.flink;

import dev.streamfiddle.engine.probe.Probe;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.flink.streaming.api.operators.AbstractStreamOperator;
import org.apache.flink.table.data.util.RowDataUtil;
import org.apache.flink.table.runtime.generated.JoinCondition;

/** A semi or anti join's rows do not show their partners, so its own condition is asked. */
final class PartnerWitness implements Witness {
  private final AbstractStreamOperator<?> operator;
  private final Probe probe;
  private final JoinCondition condition;
  private final Map<Object, List<Take>> byKey = new HashMap<>();
  private boolean adds;

  PartnerWitness(AbstractStreamOperator<?> operator, Probe probe) {
    this.operator = operator;
    this.probe = probe;
    condition = Internals.find(operator, JoinCondition.class, "joinCondition");
  }

  @Override
  public void before(Take take) {
    // The join erases the kind of a row that it takes.
    adds = RowDataUtil.isAccumulateMsg(take.row());
  }

  @Override
  public void after(Take take, boolean passed, boolean late) {
    if (late || !adds || condition == null) {
      return;
    }
    List<Take> earlier = byKey.computeIfAbsent(operator.getCurrentKey(), key -> new ArrayList<>());
    List<Integer> met = earlier.stream().filter(it -> meet(take, it)).map(Take::nth).toList();
    earlier.add(take);
    if (!met.isEmpty()) {
      probe.note("meets", met);
    }
  }

  private boolean meet(Take one, Take other) {
    try {
      return one.side() != other.side()
          && (one.side() == 0
              ? condition.apply(one.row(), other.row())
              : condition.apply(other.row(), one.row()));
    } catch (RuntimeException neverAskedByFlink) {
      return false;
    }
  }
}
