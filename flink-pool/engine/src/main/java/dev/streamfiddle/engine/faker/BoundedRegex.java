package dev.streamfiddle.engine.faker;

import com.github.curiousoddman.rgxgen.RgxGen;
import com.github.curiousoddman.rgxgen.nodes.Choice;
import com.github.curiousoddman.rgxgen.nodes.FinalSymbol;
import com.github.curiousoddman.rgxgen.nodes.Group;
import com.github.curiousoddman.rgxgen.nodes.GroupRef;
import com.github.curiousoddman.rgxgen.nodes.Node;
import com.github.curiousoddman.rgxgen.nodes.NotSymbol;
import com.github.curiousoddman.rgxgen.nodes.Repeat;
import com.github.curiousoddman.rgxgen.nodes.Sequence;
import com.github.curiousoddman.rgxgen.nodes.SymbolSet;
import com.github.curiousoddman.rgxgen.visitors.NodeVisitor;
import dev.streamfiddle.engine.link.Refusal;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Supplier;
import java.util.random.RandomGenerator;
import org.apache.flink.table.api.ValidationException;

/** Works out the longest text that a pattern can give, before any is made. */
final class BoundedRegex implements NodeVisitor {
  /** The generator's own limit for {@code *} and {@code +}. */
  private static final int OPEN_REPEATS = 100;

  private final Map<Integer, Double> groups = new HashMap<>();
  private double longest;

  private BoundedRegex() {}

  static Supplier<Object> compile(String pattern, RandomGenerator random) {
    if (pattern.length() > Expression.MAX_CHARACTERS) {
      throw Expression.tooLong();
    }
    try {
      RgxGen generator = RgxGen.parse(pattern);
      generator.visit(new BoundedRegex());
      return () -> generator.generate(random);
    } catch (StackOverflowError tooDeep) {
      throw new ValidationException("The pattern of regexify is nested too deeply.");
    }
  }

  /** An empty part counts as one character, because repeating it still takes time. */
  private double measure(Node node) {
    node.visit(this);
    return Math.max(1, longest);
  }

  private void found(double length) {
    if (length > Expression.MAX_CHARACTERS) {
      throw Expression.tooLong();
    }
    longest = length;
  }

  @Override
  public void visit(SymbolSet node) {
    found(1);
  }

  @Override
  public void visit(FinalSymbol node) {
    found(node.getValue().length());
  }

  @Override
  public void visit(Choice node) {
    found(Arrays.stream(node.getNodes()).mapToDouble(this::measure).max().orElse(0));
  }

  @Override
  public void visit(Sequence node) {
    found(Arrays.stream(node.getNodes()).mapToDouble(this::measure).sum());
  }

  @Override
  public void visit(Repeat node) {
    int most = Math.max(node.getMin(), node.getMax() < 0 ? OPEN_REPEATS : node.getMax());
    found(measure(node.getNode()) * most);
  }

  @Override
  public void visit(Group node) {
    found(measure(node.getNode()));
    groups.put(node.getIndex(), longest);
  }

  @Override
  public void visit(GroupRef node) {
    // A reference to a group that has yet to close could double the text at each repeat.
    found(groups.getOrDefault(node.getIndex(), Double.POSITIVE_INFINITY));
  }

  @Override
  public void visit(NotSymbol node) {
    throw new Refusal("regexify cannot take a negative lookaround, whose search may never end.");
  }
}
