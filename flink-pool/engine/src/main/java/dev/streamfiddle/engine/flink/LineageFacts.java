package dev.streamfiddle.engine.flink;

import dev.streamfiddle.engine.facts.OperatorFacts;
import dev.streamfiddle.engine.facts.TableNames;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.calcite.rel.core.AggregateCall;
import org.apache.calcite.rex.RexInputRef;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.sql.SqlKind;
import org.apache.flink.streaming.api.operators.SimpleOperatorFactory;
import org.apache.flink.streaming.api.operators.StreamOperatorFactory;
import org.apache.flink.table.api.TableConfig;
import org.apache.flink.table.catalog.ContextResolvedTable;
import org.apache.flink.table.planner.plan.logical.LogicalWindow;
import org.apache.flink.table.planner.plan.logical.SliceAttachedWindowingStrategy;
import org.apache.flink.table.planner.plan.logical.TimeAttributeWindowingStrategy;
import org.apache.flink.table.planner.plan.logical.WindowAttachedWindowingStrategy;
import org.apache.flink.table.planner.plan.logical.WindowingStrategy;
import org.apache.flink.table.planner.plan.nodes.exec.ExecNode;
import org.apache.flink.table.planner.plan.nodes.exec.spec.IntervalJoinSpec;
import org.apache.flink.table.planner.plan.nodes.exec.spec.JoinSpec;
import org.apache.flink.table.planner.plan.nodes.exec.spec.MatchSpec;
import org.apache.flink.table.planner.plan.nodes.exec.spec.OverSpec;
import org.apache.flink.table.planner.plan.nodes.exec.spec.SortSpec;
import org.apache.flink.table.planner.plan.nodes.exec.spec.TemporalTableSourceSpec;
import org.apache.flink.table.planner.plan.utils.OverAggregateUtil;
import org.apache.flink.table.planner.utils.TableConfigUtils;
import org.apache.flink.table.types.logical.LocalZonedTimestampType;
import org.apache.flink.table.types.logical.LogicalType;
import org.apache.flink.table.types.logical.RowType;

/** The facts of a streaming operator that tell which of its input rows a result can be made of. */
final class LineageFacts {
  private final ExecNode<?> node;
  private final TableConfig config;
  private final OperatorFacts facts;
  private final List<RowType> sides;

  LineageFacts(ExecNode<?> node, TableConfig config, OperatorFacts facts) {
    this.node = node;
    this.config = config;
    this.facts = facts;
    sides = node.getInputEdges().stream().map(edge -> ColumnNames.rowOf(edge.getSource())).toList();
  }

  /** Call it once the other facts have been read. */
  void read() {
    readJoin();
    if (facts.window != null) {
      readWindow();
    }
    switch (facts.kind) {
      case "calc" -> {
        RexNode filter = field(RexNode.class, "condition");
        facts.conditions = filter == null ? null : Conditions.of(filter, sides.get(0), config);
      }
      case "aggregate" -> {
        int[] keys = field(int[].class, "finalAggGrouping");
        facts.sumsBy = keys == null ? null : Arrays.stream(keys).mapToObj(facts.keys::get).toList();
      }
      case "lookup-join" -> readLookup();
      case "over-aggregate" -> readFrame(field(OverSpec.class, "overSpec"));
      case "temporal-sort" -> readTime(field(SortSpec.class, "sortSpec"));
      case "match" -> readTime(field(MatchSpec.class, "matchSpec").getOrderKeys());
      case "temporal-join" ->
          readTimes(
              field(Integer.class, "leftTimeAttributeIndex"),
              field(Integer.class, "rightTimeAttributeIndex"));
      case "window-deduplicate" ->
          facts.keeps = field(Boolean.class, "keepLastRow") ? "last" : "first";
      default -> {}
    }
  }

  /** Only its operator shows that a sink's ON CONFLICT waits for the watermark. */
  static void readConflicts(StreamOperatorFactory<?> factory, OperatorFacts facts) {
    if (facts.kind.equals("sink-materializer")
        && factory instanceof SimpleOperatorFactory<?> made
        && Internals.find(made.getOperator(), Object.class, "conflictStrategy") != null) {
      facts.time = "event";
    }
  }

  private void readJoin() {
    IntervalJoinSpec interval = field(IntervalJoinSpec.class, "intervalJoinSpec");
    JoinSpec join = interval != null ? interval.getJoinSpec() : field(JoinSpec.class, "joinSpec");
    if (join == null) {
      return;
    }
    List<String> columns = new ArrayList<>();
    for (int side = 0; side < 2; side++) {
      List<String> others = sides.get(1 - side).getFieldNames();
      for (String name : sides.get(side).getFieldNames()) {
        columns.add(others.contains(name) ? (side == 0 ? "left." : "right.") + name : name);
      }
    }
    facts.joinCondition =
        join.getNonEquiCondition()
            .filter(condition -> !condition.isAlwaysTrue())
            .map(new ConditionText(columns)::of)
            .orElse(null);
    List<String> nullSafe =
        IntStream.range(0, join.getJoinKeySize())
            .filter(key -> !join.getFilterNulls()[key])
            .mapToObj(facts.keys::get)
            .toList();
    facts.nullSafeKeys = nullSafe.isEmpty() ? null : nullSafe;
    if (interval != null) {
      IntervalJoinSpec.WindowBounds bounds = interval.getWindowBounds();
      readTimes(bounds.getLeftTimeIdx(), bounds.getRightTimeIdx());
    }
  }

  private void readWindow() {
    WindowingStrategy first =
        field(WindowingStrategy.class, "windowing", "leftWindowing", "windowingStrategy");
    WindowingStrategy second = field(WindowingStrategy.class, "rightWindowing");
    LogicalType time;
    List<String> ends = null;
    if (first == null) {
      var attribute = field(LogicalWindow.class, "window").timeAttribute();
      time = attribute.getOutputDataType().getLogicalType();
      RowType input = (RowType) node.getInputEdges().get(0).getOutputType();
      readTimes(input.getFieldIndex(attribute.getName()));
    } else {
      time = first.getTimeAttributeType();
      if (first instanceof TimeAttributeWindowingStrategy assigning) {
        readTimes(assigning.getTimeAttributeIndex());
      } else {
        ends = second == null ? names(endOf(first)) : names(endOf(first), endOf(second));
      }
    }
    OperatorFacts.Window window = facts.window;
    facts.window =
        new OperatorFacts.Window(
            window.shape(),
            window.assigns(),
            window.keyOrigins(),
            ends,
            first instanceof SliceAttachedWindowingStrategy ? true : null,
            time instanceof LocalZonedTimestampType
                ? TableConfigUtils.getLocalTimeZone(config).getId()
                : null);
  }

  private static int endOf(WindowingStrategy strategy) {
    return strategy instanceof SliceAttachedWindowingStrategy sliced
        ? sliced.getSliceEnd()
        : ((WindowAttachedWindowingStrategy) strategy).getWindowEnd();
  }

  private void readLookup() {
    ContextResolvedTable table =
        field(TemporalTableSourceSpec.class, "temporalTableSourceSpec")
            .getTableSourceSpec()
            .getContextResolvedTable();
    List<String> all =
        field(TemporalTableSourceSpec.class, "temporalTableSourceSpec")
            .getOutputType()
            .getFieldNames();
    List<?> projection = field(List.class, "projectionOnTemporalTable");
    List<String> columns =
        projection == null
            ? all
            : projection.stream()
                .map(it -> it instanceof RexInputRef column ? all.get(column.getIndex()) : null)
                .toList();
    facts.lookup = new OperatorFacts.Lookup(TableNames.of(table.getIdentifier()), columns);
  }

  private void readFrame(OverSpec over) {
    OverSpec.GroupSpec frame = over.getGroups().get(0);
    readTime(frame.getSort());
    Long preceding =
        frame.getLowerBound().isUnbounded()
            ? null
            : -((Number) OverAggregateUtil.getBoundary(over, frame.getLowerBound())).longValue();
    List<OperatorFacts.Order> order =
        Arrays.stream(frame.getSort().getFieldSpecs())
            .map(
                it ->
                    new OperatorFacts.Order(
                        names(it.getFieldIndex()).get(0),
                        !it.getIsAscendingOrder(),
                        it.getNullIsLast()))
            .toList();
    facts.frame =
        new OperatorFacts.Frame(frame.isRows() ? "rows" : "range", preceding, lags(over), order);
  }

  /** Null unless every call is a LAG by a constant. */
  private static List<Integer> lags(OverSpec over) {
    List<Integer> lags = new ArrayList<>();
    for (AggregateCall call : over.getGroups().get(0).getAggCalls()) {
      List<Integer> arguments = call.getArgList();
      int constant = arguments.size() < 2 ? 0 : arguments.get(1) - over.getOriginalInputFields();
      if (call.getAggregation().getKind() != SqlKind.LAG || constant < 0) {
        return null;
      }
      Integer lag =
          arguments.size() < 2
              ? Integer.valueOf(1)
              : over.getConstants().get(constant).getValueAs(Integer.class);
      if (lag == null) {
        return null;
      }
      lags.add(lag);
    }
    return lags;
  }

  private void readTime(SortSpec order) {
    readTimes(order.getFieldSize() == 0 ? -1 : order.getFieldIndices()[0]);
  }

  private void readTimes(int... columns) {
    if ("event".equals(facts.time) && Arrays.stream(columns).allMatch(column -> column >= 0)) {
      facts.timeColumns = names(columns);
    }
  }

  /** One column of each side. */
  private List<String> names(int... columns) {
    return IntStream.range(0, columns.length)
        .mapToObj(side -> sides.get(side).getFieldNames().get(columns[side]))
        .toList();
  }

  private <T> T field(Class<T> type, String... names) {
    return Internals.find(node, type, names);
  }
}
