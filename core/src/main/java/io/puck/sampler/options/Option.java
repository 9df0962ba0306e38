package io.puck.sampler.options;

import io.puck.model.BadInputException;
import io.puck.model.density.Spelling;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.BinaryOperator;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * One option of a fit, as the command line, the job file, the API and the record all know it.
 *
 * @param name as its flag has it, without the dashes
 * @param label stands for its value in the help
 * @param reader makes a value of its text
 * @param check refuses a bad value
 * @param merge makes one value of an earlier and a later one
 * @param standard what it is if it is not given, unless that depends on other things
 */
public record Option<T>(
    String name,
    String label,
    String description,
    Syntax syntax,
    Function<String, T> reader,
    Consumer<T> check,
    BinaryOperator<T> merge,
    @Nullable T standard) {
  /** How its value is written. */
  public enum Syntax {
    INTEGER,
    LONG,
    REAL,
    TEXT,

    /** A word. On the command line it may be left out, for whatever {@code true} reads as. */
    OPTIONAL_TEXT,

    /** Numbers with commas between. */
    REALS,

    /** A name, an equals sign and a number, any number of times. */
    NAMED_REALS
  }

  public static <T> Option<T> of(
      String name, String label, String description, Syntax syntax, Function<String, T> reader) {
    return new Option<>(
        name, label, description, syntax, reader, value -> {}, (earlier, later) -> later, null);
  }

  public static Option<Integer> count(
      String name, String label, String description, int least, int most) {
    return of(name, label, description, Syntax.INTEGER, Integer::valueOf)
        .requiring(
            value -> value >= least && value <= most,
            String.format(Locale.ROOT, "from %d to %,d", least, most));
  }

  static Option<Double> real(String name, String label, String description) {
    return of(name, label, description, Syntax.REAL, Double::valueOf);
  }

  /** Its standard value is the first of the choices. */
  public static <E extends Enum<E>> Option<E> choice(String name, String description, E[] choices) {
    return of(name, "NAME", description, Syntax.TEXT, word -> choose(name, word, choices))
        .standard(choices[0]);
  }

  static <E extends Enum<E>> E choose(String name, String word, E[] choices) {
    List<String> labels = Arrays.stream(choices).map(Options::label).toList();
    if (!labels.contains(word)) {
      throw new BadInputException(
          "--"
              + name
              + " '"
              + word
              + "' is not known. The choices are: "
              + Spelling.list(labels)
              + ".");
    }
    return choices[labels.indexOf(word)];
  }

  /** The same, where a value must also meet a rule, which completes "but must be". */
  public Option<T> requiring(Predicate<T> holds, String rule) {
    return checking(
        value -> {
          if (!holds.test(value)) {
            throw new BadInputException(
                "--" + name + " is " + value + ", but must be " + rule + ".");
          }
        });
  }

  Option<T> checking(Consumer<T> more) {
    return new Option<>(
        name, label, description, syntax, reader, check.andThen(more), merge, standard);
  }

  Option<T> merging(BinaryOperator<T> how) {
    return new Option<>(name, label, description, syntax, reader, check, how, standard);
  }

  Option<T> standard(T value) {
    return new Option<>(name, label, description, syntax, reader, check, merge, value);
  }

  T read(String text) {
    try {
      return reader.apply(text);
    } catch (NumberFormatException e) {
      throw new BadInputException(
          "--"
              + name
              + " is '"
              + text
              + "', but must be "
              + switch (syntax) {
                case INTEGER, LONG -> "a whole number.";
                case REALS -> "numbers with commas between.";
                case NAMED_REALS -> "a name, '=' and a number.";
                default -> "a number.";
              });
    }
  }

  /** Adds a value as the record has it, unless it is the standard one. */
  void describe(T value, Map<String, Object> record) {
    if (!value.equals(standard)) {
      record.put(
          name,
          value instanceof Enum<?> choice
              ? Options.label(choice)
              : value instanceof Number ? value : value.toString());
    }
  }
}
