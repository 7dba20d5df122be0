package dev.streamfiddle.engine.faker;

import dev.streamfiddle.engine.link.Refusal;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.Supplier;
import org.apache.flink.table.api.ValidationException;

/**
 * Reads text such as {@code #{Name.firstName} is #{number.numberBetween '1','9'}}. Datafaker's own
 * evaluator calls any public method and evaluates its results again, so it never sees users' text.
 */
final class Expression {
  static final int MAX_CHARACTERS = 10_000;

  private final String text;
  private final Generators generators;
  private int at;

  private Expression(String text, Generators generators) {
    this.text = text;
    this.generators = generators;
  }

  /** An expression that is a single call gives that call's own value; any other gives text. */
  static Supplier<Object> compile(String text, Generators generators) {
    List<Supplier<Object>> parts = new Expression(text, generators).parts();
    if (parts.size() == 1) {
      return () -> bounded(parts.get(0).get());
    }
    return () -> {
      StringBuilder joined = new StringBuilder();
      parts.forEach(part -> bounded(joined.append(part.get())));
      return joined.toString();
    };
  }

  static Refusal tooLong() {
    return new Refusal(
        String.format(
            Locale.ROOT, "A faker expression may give at most %,d characters.", MAX_CHARACTERS));
  }

  private static Object bounded(Object value) {
    if (value instanceof CharSequence characters && characters.length() > MAX_CHARACTERS) {
      throw tooLong();
    }
    return value;
  }

  private List<Supplier<Object>> parts() {
    List<Supplier<Object>> parts = new ArrayList<>();
    while (at < text.length()) {
      int call = text.indexOf("#{", at);
      if (call == at) {
        parts.add(call());
      } else {
        String literal = text.substring(at, call < 0 ? text.length() : call);
        parts.add(() -> literal);
        at += literal.length();
      }
    }
    return parts;
  }

  private Supplier<Object> call() {
    at += "#{".length();
    int start = at;
    while (Character.isJavaIdentifierPart(peek()) || peek() == '.') {
      at++;
    }
    String name = text.substring(start, at);
    List<String> arguments = new ArrayList<>();
    // As in Datafaker, whatever lies between the quoted arguments does not count.
    while (peek() != '}') {
      if (text.charAt(at++) == '\'') {
        arguments.add(argument());
      }
    }
    at++;
    return generators.find(name, arguments);
  }

  private String argument() {
    StringBuilder argument = new StringBuilder();
    while (true) {
      char next = peek();
      at++;
      if (next == '\'') {
        if (peek() != '\'') {
          return argument.toString();
        }
        at++;
      }
      argument.append(next);
    }
  }

  private char peek() {
    if (at >= text.length()) {
      throw new ValidationException("A closing brace or quote is missing.");
    }
    return text.charAt(at);
  }
}
