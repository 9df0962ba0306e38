package io.puck.stan.generate;

import io.puck.stan.runtime.Tensor;
import io.puck.stan.syntax.Type;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;

/** A list of statements that is being written. */
final class Sheet {

  private static final Pattern ARGUMENT = Pattern.compile("\\$(\\w+)");

  final List<Code> code = new ArrayList<>();
  private final AtomicInteger counter;
  private final CodeSize size;

  Sheet(AtomicInteger counter, CodeSize size) {
    this.counter = counter;
    this.size = size;
  }

  /** Another list, whose names will not clash with these. */
  Sheet fresh() {
    return new Sheet(counter, size);
  }

  int label() {
    return counter.incrementAndGet();
  }

  String name(String prefix) {
    return prefix + counter.incrementAndGet();
  }

  static String prefix(Type type) {
    return type.equals(Type.INT) ? "i" : type.equals(Type.REAL) ? "d" : "t";
  }

  /** The constant in {@link Tensor} for what a type's arrays hold. */
  static int kind(Type type) {
    return switch (type.kind()) {
      case VECTOR -> Tensor.VECTOR;
      case ROW_VECTOR -> Tensor.ROW;
      case MATRIX -> Tensor.MATRIX;
      default -> Tensor.SCALAR;
    };
  }

  void line(String text) {
    size.add(text);
    code.add(new Code.Line(text));
  }

  /** Sets a new variable, and returns its name. */
  String let(String prefix, String value) {
    String name = name(prefix);
    line(name + " = " + value);
    return name;
  }

  void branch(String test, Sheet yes, Sheet no) {
    String header = "if (" + test + ")";
    size.add(header);
    code.add(new Code.Nest(header, yes.code, no.code, 0, false));
  }

  void when(String test, String... lines) {
    Sheet yes = fresh();
    Arrays.stream(lines).forEach(yes::line);
    branch(test, yes, fresh());
  }

  void nest(String header, int label, Sheet body) {
    size.add(header);
    code.add(new Code.Nest(header, body.code, List.of(), label, false));
  }

  void tight(String header, Sheet body) {
    size.add(header);
    code.add(new Code.Nest(header, body.code, List.of(), 0, true));
  }

  void jump(int label) {
    code.add(new Code.Jump(label));
  }

  /** Keeps a value that is worked out the first time only, and returns its name. */
  String once(Type type, Function<Sheet, String> work) {
    String done = name("fb");
    String kept = name("f" + prefix(type));
    Sheet first = fresh();
    String value = work.apply(first);
    first.line(kept + " = " + (type.isScalar() ? value : "constant(" + value + ")"));
    first.line(done + " = true");
    branch("!" + done, first, fresh());
    return kept;
  }

  /** Puts arguments in the places that {@code $name} marks. */
  static String fill(String template, UnaryOperator<String> arguments) {
    return ARGUMENT
        .matcher(template)
        .replaceAll((MatchResult match) -> arguments.apply(match.group(1)));
  }
}
