package dev.streamfiddle.engine.flink;

import java.util.Comparator;
import java.util.List;
import java.util.Set;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.Calc;
import org.apache.calcite.rex.RexProgram;
import org.apache.calcite.util.ImmutableBitSet;
import org.apache.flink.table.connector.ChangelogMode;
import org.apache.flink.table.planner.plan.metadata.FlinkRelMetadataQuery;
import org.apache.flink.table.planner.plan.nodes.calcite.Rank;
import org.apache.flink.types.RowKind;

/** The columns by which a row replaces another, in a stream that does not take it back first. */
final class UpsertKeys {
  private UpsertKeys() {}

  static boolean areNeeded(ChangelogMode mode) {
    return mode.contains(RowKind.UPDATE_AFTER) && !mode.contains(RowKind.UPDATE_BEFORE);
  }

  /** Null where the planner knows of none. Call it on the planner's thread. */
  static int[] of(RelNode rel) {
    Set<ImmutableBitSet> keys =
        FlinkRelMetadataQuery.reuseOrCreate(rel.getCluster().getMetadataQuery()).getUpsertKeys(rel);
    if (keys == null || keys.isEmpty()) {
      return null;
    }
    if (keys.size() == 1) {
      return keys.iterator().next().toArray();
    }
    // A top-N has its input's key too, but it is a row's place that is overwritten.
    int place = rel.getRowType().getFieldNames().indexOf(placeColumnOf(rel));
    return keys.stream()
        .min(
            Comparator.comparing((ImmutableBitSet key) -> place < 0 || !key.get(place))
                .thenComparing(ImmutableBitSet::cardinality)
                .thenComparing(Comparator.naturalOrder()))
        .orElseThrow()
        .toArray();
  }

  private static String placeColumnOf(RelNode rel) {
    if (rel instanceof Rank rank && rank.outputRankNumber()) {
      List<String> names = rel.getRowType().getFieldNames();
      return names.get(names.size() - 1);
    }
    if (rel.getInputs().size() != 1) {
      return null;
    }
    String below = placeColumnOf(rel.getInput(0));
    if (below == null || !(rel instanceof Calc calc)) {
      return below;
    }
    RexProgram program = calc.getProgram();
    int source = rel.getInput(0).getRowType().getFieldNames().indexOf(below);
    for (int column = 0; column < program.getProjectList().size(); column++) {
      if (program.getSourceField(column) == source) {
        return rel.getRowType().getFieldNames().get(column);
      }
    }
    return null;
  }
}
