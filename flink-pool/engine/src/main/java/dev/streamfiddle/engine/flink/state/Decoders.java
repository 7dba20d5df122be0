package dev.streamfiddle.engine.flink.state;

import dev.streamfiddle.engine.facts.OperatorFacts.Column;
import dev.streamfiddle.engine.flink.state.Rows.Extra;
import java.util.List;
import java.util.Set;
import java.util.function.BiFunction;
import org.apache.flink.table.data.RowData;

/** Says what each of Flink's keyed states holds, by the name that its operator gives it. */
final class Decoders {
  private static final String MULTI_JOIN = "multi-join-input-";

  /** Indexes, counters and copies of what another state or a rank's cache shows. */
  private static final Set<String> BOOKKEEPING =
      Set.of(
          "IntervalJoinLeftTimerState",
          "IntervalJoinRightTimerState",
          "next-index",
          "timer",
          "sorted-map",
          "rankEnd",
          "Top1-Rank-State",
          "data-state-with-update",
          "lastTriggeringTsState",
          "processedCountState",
          "smallestTSState",
          "cleanupTsState",
          "idState",
          "sortedListState",
          "accMapState",
          "previous-aggs",
          "eventTime-afterEOW",
          "session-window-tvf-counter",
          "consolidated-checkpoint-id",
          "rowToSqnState",
          "highestSqnState",
          "sharedBuffer-events-count");

  private final StatePlan plan;
  private final Texts texts;
  private final BiFunction<String, Object, Object> otherStates;
  private Views views;

  /** `otherStates` gives what the state of that name holds for a key. */
  Decoders(StatePlan plan, Texts texts, BiFunction<String, Object, Object> otherStates) {
    this.plan = plan;
    this.texts = texts;
    this.otherStates = otherStates;
  }

  /** The order of the sections. Apart from this it is that of their names, left before right. */
  static int rank(String name) {
    return switch (name) {
      case "accState", "window-aggs", "session-window-mapping", PartialMatches.AUTOMATON -> 0;
      default -> 1;
    };
  }

  /** Null for a state that is not shown. */
  Decoder of(String name, Object heapState) {
    // A function's states have whatever names its author chose.
    if (plan.facts.kind.equals("process-table-function")) {
      return UnknownState.decoder(name, heapState, texts);
    }
    if (BOOKKEEPING.contains(name) || name.startsWith("processingTime-every-")) {
      return null;
    }
    if (name.startsWith(MULTI_JOIN)) {
      int side = Integer.parseInt(name.substring(MULTI_JOIN.length()));
      return Rows.of(
          plan, texts, side == 0 ? "left" : "right", side, "Input " + (side + 1), Extra.NONE);
    }
    Decoder known = plan.facts.kind.equals("lookup-join") ? null : known(name);
    if (known != null) {
      return known;
    }
    if (plan.aggregates != null) {
      views = views == null ? new Views(plan.aggregates, texts) : views;
      if (views.has(name)) {
        return views.get(name);
      }
    }
    return UnknownState.decoder(name, heapState, texts);
  }

  Decoder sessions() {
    return marks("sessions", "Open sessions", false);
  }

  private Decoder known(String name) {
    boolean onlyKeys = "first".equals(plan.facts.keeps) && "processing".equals(plan.facts.time);
    return switch (name) {
      case "left-records", "IntervalJoinLeftCache" -> side(0);
      case "right-records", "IntervalJoinRightCache" -> side(1);
      case "left" ->
          Rows.of(plan, texts, "left", 0, "Rows waiting for the watermark", Extra.CHANGE);
      case "right" -> Rows.of(plan, texts, "versions", 1, "Versions", Extra.CHANGE);
      case "accState" -> accumulators("Accumulators");
      case "window-aggs" -> accumulators(windowsTitle());
      case "deduplicate-state" ->
          onlyKeys ? marks("rows", "Keys already seen", true) : rows(keptRowTitle());
      case "already-emitted-state-boolean" -> marks("rows", "Keys already emitted", true);
      case "waiting-to-emit-on-timer" -> rows("First rows, waiting for the watermark");
      case "window_deduplicate" -> rows("Row kept for each window");
      case "data-state-with-append", "window_rank" -> rows("Top rows");
      case "data-state" -> rows("All rows, in case a top one is taken back");
      case "counterState" -> counter();
      case "inputState", "valueMapState" -> rows("Rows").growingAtEnd();
      case "dataState", "eventQueuesStateName", "sortState" ->
          rows("event".equals(plan.facts.time)
                  ? "Rows waiting for the watermark"
                  : "Rows waiting for the clock")
              .growingAtEnd();
      case "session-window-tvf-acc" -> rows("Rows of open sessions");
      case "sharedBuffer-events" -> rows("Rows of partial matches");
      case PartialMatches.AUTOMATON -> PartialMatches.decoder(plan, texts, otherStates);
      case "values", "list", "sqnToNodeState" ->
          rows("Rows for each key, until they are taken back");
      case "current-value" -> rows("Row written for each key");
      case "watermark-buffer" ->
          Rows.of(plan, texts, "buffer", null, "Changes waiting for the watermark", Extra.CHANGE);
      default -> null;
    };
  }

  private Decoder side(int side) {
    Set<String> outer =
        side == 0 ? Set.of("left", "full", "semi", "anti") : Set.of("right", "full");
    boolean windowed = plan.facts.window != null;
    Extra extra =
        windowed || !outer.contains(plan.facts.joinType)
            ? Extra.NONE
            : plan.facts.bounds == null ? Extra.MATCHES : Extra.MATCHED;
    Decoder rows =
        side == 0
            ? Rows.of(plan, texts, "left", 0, "Left side", extra)
            : Rows.of(plan, texts, "right", 1, "Right side", extra);
    return extra == Extra.NONE ? rows.growingAtEnd() : rows;
  }

  private Decoder rows(String title) {
    return Rows.of(plan, texts, "rows", null, title, Extra.NONE);
  }

  private String keptRowTitle() {
    return "first".equals(plan.facts.keeps) ? "First row of each key" : "Last row of each key";
  }

  private String windowsTitle() {
    String shape = plan.facts.window == null ? "" : plan.facts.window.shape().kind();
    boolean slices = !plan.wholeWindows;
    if (slices && shape.equals("hop")) {
      return "Slices of open windows";
    }
    if (slices && shape.equals("cumulate")) {
      return "Slices (the first takes in those already emitted)";
    }
    return shape.equals("session") ? "Open sessions" : "Open windows";
  }

  private Decoder accumulators(String title) {
    Accumulators layout = new Accumulators(plan.aggregates, true, 0, texts);
    return new Decoder(
        texts.section("accumulators", null, title, layout.columns, true),
        (key, mapKey, row, rows) -> rows.accept(layout.cells((RowData) row), 1));
  }

  /** Its entries have nothing but their key. */
  private Decoder marks(String role, String title, boolean counted) {
    return new Decoder(
        texts.section(role, null, title, List.of(), counted),
        (key, mapKey, mark, rows) -> rows.accept(List.of(), 1));
  }

  private Decoder counter() {
    List<Column> columns = List.of(new Column("(rows)", "INT"));
    return new Decoder(
        texts.section("accumulators", null, "Rows passed so far", columns, true),
        (key, mapKey, count, rows) -> rows.accept(List.of(count.toString()), 1));
  }
}
