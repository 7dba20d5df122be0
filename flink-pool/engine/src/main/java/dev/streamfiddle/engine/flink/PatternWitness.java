package dev.streamfiddle.engine.flink;

import dev.streamfiddle.engine.probe.Probe;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import org.apache.flink.api.java.functions.KeySelector;
import org.apache.flink.cep.functions.PatternProcessFunction;
import org.apache.flink.streaming.api.operators.AbstractStreamOperator;
import org.apache.flink.table.data.RowData;
import org.apache.flink.util.Collector;

/** Notes the rows of each match, and when the rows that wait will complete one. */
final class PatternWitness implements Witness {
  private final Probe probe;
  private final PatternPreview preview;

  /** State on the heap keeps the very objects that it is given, so equal rows are told apart. */
  private final Map<RowData, Integer> takes = new IdentityHashMap<>();

  private Take taking;

  @SuppressWarnings("unchecked")
  PatternWitness(AbstractStreamOperator<?> operator, Probe probe) {
    this.probe = probe;
    preview = "event".equals(probe.facts.time) ? new PatternPreview(operator) : null;
    Object runner = Internals.read(operator, "userFunction", Object.class);
    PatternProcessFunction<RowData, RowData> measures =
        Internals.read(runner, "function", PatternProcessFunction.class);
    Internals.write(runner, "function", new Matches(measures));
    // A chain hands the operator a copy of each row, which only its key selector gets to see.
    KeySelector<RowData, ?> selector =
        Internals.read(operator, "stateKeySelector1", KeySelector.class);
    KeySelector<RowData, Object> watching =
        row -> {
          if (taking != null) {
            takes.put(row, taking.nth());
            taking = new Take(taking.nth(), 0, row, taking.timestamp());
          }
          return selector.getKey(row);
        };
    Internals.write(operator, "stateKeySelector1", watching);
  }

  @Override
  public void before(Take take) {
    taking = take;
  }

  @Override
  public void after(Take take, boolean passed, boolean late) {
    if (preview != null && !late) {
      preview.add(taking, times -> probe.note("completes", times));
    }
    taking = null;
  }

  private final class Matches extends PatternProcessFunction<RowData, RowData> {
    private final PatternProcessFunction<RowData, RowData> measures;

    Matches(PatternProcessFunction<RowData, RowData> measures) {
      this.measures = measures;
    }

    @Override
    public void processMatch(
        Map<String, List<RowData>> match, Context context, Collector<RowData> out)
        throws Exception {
      if (probe.isOn()) {
        probe.note(
            "match",
            match.values().stream()
                .flatMap(List::stream)
                .map(row -> takes.getOrDefault(row, -1))
                .toList());
      }
      measures.processMatch(match, context, out);
    }

    @Override
    public void close() throws Exception {
      measures.close();
    }
  }
}
