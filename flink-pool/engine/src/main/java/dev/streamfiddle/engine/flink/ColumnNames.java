package dev.streamfiddle.engine.flink;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.apache.calcite.rel.core.AggregateCall;
import org.apache.calcite.rex.RexLiteral;
import org.apache.calcite.rex.RexNode;
import org.apache.commons.lang3.StringUtils;
import org.apache.flink.table.planner.plan.nodes.exec.ExecEdge;
import org.apache.flink.table.planner.plan.nodes.exec.ExecNode;
import org.apache.flink.table.planner.plan.nodes.exec.common.CommonExecCalc;
import org.apache.flink.table.planner.plan.nodes.exec.spec.OverSpec;
import org.apache.flink.table.types.logical.RowType;

/** Names each column that the planner made up, such as `$f4`, for what it holds: `SUM(amount)`. */
public final class ColumnNames {
  private static final Pattern MADE_UP = Pattern.compile("(EXPR\\$|\\$f?|w\\d+\\$o)\\d+(_\\d+)*");
  private static final int MAX_CHARACTERS = 60;

  private final Map<ExecNode<?>, RowType> known = new IdentityHashMap<>();

  private ColumnNames() {}

  /** What the node emits. No two of its columns have one name. */
  public static RowType rowOf(ExecNode<?> node) {
    return new ColumnNames().named(node);
  }

  /** The row in which an aggregate's calls count their arguments, whichever phase it is. */
  public static RowType argumentsOf(ExecNode<?> aggregate) {
    return new ColumnNames().arguments(aggregate);
  }

  public static String textOf(AggregateCall call, List<String> columns) {
    String function = call.getAggregation().getName().replace("$SUM0", "SUM").replace("$", "");
    String given = call.getArgList().isEmpty() ? "*" : listOf(call.getArgList(), columns);
    String text = function + "(" + (call.isDistinct() ? "DISTINCT " : "") + given + ")";
    if (call.filterArg < 0) {
      return text;
    }
    String filter = bare(columns.get(call.filterArg)).replaceFirst(" IS TRUE$", "");
    return text + " FILTER (WHERE " + bare(filter) + ")";
  }

  public static String listOf(List<Integer> positions, List<String> columns) {
    return positions.stream()
        .map(at -> at < columns.size() ? bare(columns.get(at).strip()) : "…")
        .collect(Collectors.joining(", "));
  }

  /** Without the brackets, if one pair encloses all of it. */
  private static String bare(String name) {
    int depth = 0;
    for (int at = 0; at < name.length(); at++) {
      depth += name.charAt(at) == '(' ? 1 : name.charAt(at) == ')' ? -1 : 0;
      if (depth == 0) {
        return at > 0 && at == name.length() - 1 ? name.substring(1, at) : name;
      }
    }
    return name;
  }

  private RowType named(ExecNode<?> node) {
    RowType own = (RowType) node.getOutputType();
    if (own.getFieldNames().stream().noneMatch(MADE_UP.asMatchPredicate())) {
      return own;
    }
    if (!known.containsKey(node)) {
      known.put(node, renamed(node, own));
    }
    return known.get(node);
  }

  private RowType renamed(ExecNode<?> node, RowType own) {
    Set<String> taken = new HashSet<>(own.getFieldNames());
    List<RowType.RowField> fields = new ArrayList<>();
    for (RowType.RowField field : own.getFields()) {
      boolean madeUp = MADE_UP.matcher(field.getName()).matches();
      String meaning = madeUp ? meaningOf(node, fields.size(), field.getName()) : null;
      if (meaning == null || meaning.equals(field.getName())) {
        fields.add(field);
        continue;
      }
      String brief = StringUtils.abbreviate(meaning, "…", MAX_CHARACTERS);
      String name = brief;
      for (int copy = 2; !taken.add(name); copy++) {
        name = brief + " (" + copy + ")";
      }
      fields.add(new RowType.RowField(name, field.getType()));
    }
    return new RowType(own.isNullable(), fields);
  }

  /** Null where it is not known. */
  private String meaningOf(ExecNode<?> node, int column, String name) {
    if (node instanceof CommonExecCalc) {
      RexNode expression = (RexNode) Internals.read(node, "projection", List.class).get(column);
      if (expression instanceof RexLiteral) {
        // Where only the first row is kept, the planner puts 1 in the place of its rank.
        return name.startsWith("w") ? "rank" : null;
      }
      return new ConditionText(named(firstInput(node)).getFieldNames()).asOperand(expression);
    }
    int[] keys = Internals.find(node, int[].class, "grouping");
    AggregateCall[] calls = Internals.find(node, AggregateCall[].class, "aggCalls");
    if (keys != null && calls != null) {
      return aggregated(node, column, keys, calls);
    }
    String passed = passedOn(node, column, name);
    return passed != null ? passed : added(node, column);
  }

  private String aggregated(ExecNode<?> node, int column, int[] keys, AggregateCall[] calls) {
    if (column < keys.length) {
      return named(firstInput(node)).getFieldNames().get(keys[column]);
    }
    int[] moreKeys = Internals.find(node, int[].class, "auxGrouping");
    int call = column - keys.length - (moreKeys == null ? 0 : moreKeys.length);
    return call < 0 || call >= calls.length
        ? null
        : textOf(calls[call], arguments(node).getFieldNames());
  }

  /** A join keeps its inputs' columns in their places, and may add a digit to a name. */
  private String passedOn(ExecNode<?> node, int column, String name) {
    int place = column;
    for (ExecEdge edge : node.getInputEdges()) {
      List<String> given = ((RowType) edge.getOutputType()).getFieldNames();
      boolean inPlace = place >= 0 && place < given.size() && name.startsWith(given.get(place));
      if (inPlace || node.getInputEdges().size() == 1 && given.contains(name)) {
        return named(edge.getSource()).getFieldNames().get(inPlace ? place : given.indexOf(name));
      }
      place -= given.size();
    }
    return null;
  }

  /** What an OVER or a top-N puts after its input's columns. */
  private String added(ExecNode<?> node, int column) {
    OverSpec over = Internals.find(node, OverSpec.class, "overSpec");
    if (over == null) {
      return Boolean.TRUE.equals(Internals.find(node, Boolean.class, "outputRankNumber"))
          ? "rank"
          : null;
    }
    List<String> input = named(firstInput(node)).getFieldNames();
    List<AggregateCall> calls =
        over.getGroups().stream().flatMap(group -> group.getAggCalls().stream()).toList();
    int call = column - input.size();
    return call < 0 || call >= calls.size() ? null : textOf(calls.get(call), input) + " OVER";
  }

  private RowType arguments(ExecNode<?> aggregate) {
    RowType original =
        Internals.find(
            aggregate,
            RowType.class,
            "localAggInputRowType",
            "partialLocalAggInputType",
            "aggInputRowType");
    ExecNode<?> source = firstInput(aggregate);
    while (original != null && !source.getOutputType().equals(original)) {
      if (source.getInputEdges().isEmpty()) {
        return original;
      }
      source = firstInput(source);
    }
    return named(source);
  }

  private static ExecNode<?> firstInput(ExecNode<?> node) {
    return node.getInputEdges().get(0).getSource();
  }
}
