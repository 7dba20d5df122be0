package dev.streamfiddle.engine.flink.state;

import dev.streamfiddle.engine.facts.OperatorFacts.Column;
import dev.streamfiddle.engine.flink.Internals;
import java.util.ArrayDeque;
import java.util.Collection;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import org.apache.flink.cep.nfa.ComputationState;
import org.apache.flink.cep.nfa.DeweyNumber;
import org.apache.flink.cep.nfa.NFAState;
import org.apache.flink.cep.nfa.compiler.NFAStateNameHandler;
import org.apache.flink.cep.nfa.sharedbuffer.Lockable;
import org.apache.flink.cep.nfa.sharedbuffer.NodeId;
import org.apache.flink.cep.nfa.sharedbuffer.SharedBufferEdge;
import org.apache.flink.cep.nfa.sharedbuffer.SharedBufferNode;

/** A pattern's partial matches: the automaton's runs, traced back through its shared buffer. */
final class PartialMatches {
  static final String AUTOMATON = "nfaStateName";
  static final String NODES = "sharedBuffer-entries-with-lockable-edges";

  /** A match is traced back this far, so that a long one costs no more than a short one. */
  private static final int MOST_ROWS = 50;

  private static final List<Column> COLUMNS =
      List.of(
          new Column("matched so far", "STRING"),
          new Column("next", "STRING"),
          new Column("first row at", "TIMESTAMP(3)"),
          new Column("last row at", "TIMESTAMP(3)"));

  private PartialMatches() {}

  static Decoder decoder(StatePlan plan, Texts texts, BiFunction<String, Object, Object> states) {
    boolean processing = "processing".equals(plan.facts.time);
    return new Decoder(
        texts.section("matches", null, "Partial matches", COLUMNS, false),
        (key, mapKey, value, rows) -> {
          NFAState automaton = (NFAState) value;
          Map<?, ?> nodes = (Map<?, ?>) states.apply(NODES, key);
          for (Collection<ComputationState> runs :
              List.of(automaton.getPartialMatches(), automaton.getCompletedMatches())) {
            boolean complete = runs == automaton.getCompletedMatches();
            for (ComputationState run : runs) {
              NodeId last = run.getPreviousBufferEntry();
              if (last != null) {
                String next =
                    NFAStateNameHandler.getOriginalNameFromInternal(run.getCurrentStateName());
                rows.accept(
                    List.of(
                        pathOf(last, run.getVersion(), nodes),
                        complete ? "(complete, behind an earlier match)" : next,
                        texts.time(run.getStartTimestamp(), processing),
                        texts.time(last.getEventId().getTimestamp(), processing)),
                    1);
              }
            }
          }
        });
  }

  /** Such as `A B{3}`. */
  private static String pathOf(NodeId last, DeweyNumber lastVersion, Map<?, ?> nodes) {
    Deque<String> parts = new ArrayDeque<>();
    NodeId node = last;
    DeweyNumber version = lastVersion;
    int repeats = 0;
    for (int rows = 1; node != null; rows++) {
      SharedBufferEdge edge = edgeFrom(node, version, nodes);
      NodeId target = Internals.read(edge, "target", NodeId.class);
      boolean cut = rows == MOST_ROWS && target != null;
      NodeId before = cut ? null : target;
      repeats++;
      if (before == null || !before.getPageName().equals(node.getPageName())) {
        String count = cut ? "{" + repeats + ",}" : repeats > 1 ? "{" + repeats + "}" : "";
        parts.addFirst((cut ? "… " : "") + node.getPageName() + count);
        repeats = 0;
      }
      node = before;
      version = versionOf(edge);
    }
    return String.join(" ", parts);
  }

  private static DeweyNumber versionOf(SharedBufferEdge edge) {
    return Internals.read(edge, "deweyNumber", DeweyNumber.class);
  }

  private static SharedBufferEdge edgeFrom(NodeId node, DeweyNumber version, Map<?, ?> nodes) {
    SharedBufferNode stored = (SharedBufferNode) ((Lockable<?>) nodes.get(node)).getElement();
    return stored.getEdges().stream()
        .map(Lockable::getElement)
        .filter(edge -> version.isCompatibleWith(versionOf(edge)))
        .findFirst()
        .orElseThrow();
  }
}
