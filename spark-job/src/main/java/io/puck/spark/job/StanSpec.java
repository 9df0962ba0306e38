package io.puck.spark.job;

import static java.util.Objects.requireNonNull;

import io.puck.model.BadInputException;
import io.puck.model.density.Spelling;
import io.puck.spark.input.StanFiles;
import io.puck.stan.StanPosterior;
import io.puck.stan.StanProgram;
import io.puck.stan.data.StanValues;
import io.puck.stan.data.TableBinding;
import io.puck.stan.runtime.Declared;
import io.puck.stan.runtime.Globals;
import io.puck.stan.runtime.Initials;
import io.puck.stan.syntax.Block;
import io.puck.table.Source;
import io.puck.table.Table;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.function.LongConsumer;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;
import org.jspecify.annotations.Nullable;

/**
 * A Stan program, and where its values come from.
 *
 * @param constants the path of a JSON file of data
 * @param init the path of a JSON file of initial values, or a radius
 */
public record StanSpec(
    StanProgram program, @Nullable String constants, @Nullable String init, List<String> save)
    implements ModelSpec {
  public static StanSpec of(StanProgram program) {
    return new StanSpec(program, null, null, List.of());
  }

  public StanSpec withConstants(String path) {
    return new StanSpec(program, path, init, save);
  }

  public StanSpec withInit(String pathOrRadius) {
    if (radius(pathOrRadius).stream()
        .anyMatch(radius -> !(radius >= 0 && Double.isFinite(radius)))) {
      throw new BadInputException(
          "--init must be a file or a radius of at least 0, but is " + pathOrRadius + ".");
    }
    return new StanSpec(program, constants, pathOrRadius, save);
  }

  public StanSpec withSaved(String name) {
    List<String> known =
        program.declared(block -> !block.isData()).stream().map(Declared::name).toList();
    if (!known.contains(name)) {
      throw new BadInputException(
          "--save: '"
              + name
              + "' is no parameter, transformed parameter or generated quantity. "
              + Spelling.suggest(name, known));
    }
    return new StanSpec(
        program,
        constants,
        init,
        Stream.concat(save.stream(), Stream.of(name)).distinct().sorted().toList());
  }

  private static OptionalDouble radius(String text) {
    return text.matches("[+-]?(\\d+\\.?\\d*|\\.\\d+)([eE][+-]?\\d+)?")
        ? OptionalDouble.of(Double.parseDouble(text))
        : OptionalDouble.empty();
  }

  @Override
  public Map<String, String> identity() {
    return Map.of(
        "stan",
        "program " + program.digest(),
        "init",
        Objects.requireNonNullElse(init, ""),
        "save",
        String.join(",", save));
  }

  @Override
  public String title() {
    return program.name();
  }

  @Override
  public Reading read(@Nullable Source source, Configuration files) {
    List<Declared> declared = program.declared(Block.DATA::equals);
    List<Declared> parameters = program.declared(Block.PARAMETERS::equals);
    StanValues values =
        constants == null ? new StanValues() : StanFiles.values(constants, declared, files);
    boolean hasInitFile = init != null && radius(init).isEmpty();
    StanValues initial =
        hasInitFile ? StanFiles.values(requireNonNull(init), parameters, files) : new StanValues();
    if (hasInitFile
        && parameters.stream().noneMatch(parameter -> initial.names().contains(parameter.name()))) {
      throw new BadInputException(
          "--init " + init + " has a value for none of the program's parameters.");
    }
    String fingerprint =
        values.fingerprint(declared) + (hasInitFile ? "-" + initial.fingerprint(parameters) : "");
    List<String> names = declared.stream().map(Declared::name).toList();
    if (source == null) {
      return new Reading(
          Optional.empty(),
          names,
          fingerprint,
          (requireBytes, seed, forSubsets) ->
              prepare(values, initial, List.of(), requireBytes, seed));
    }
    TableBinding binding = new TableBinding(declared, source.columns(), values);
    Table table = Table.read(source, binding.columns(), Set.of());
    return new Reading(
        Optional.of(table),
        names,
        table.fingerprint() + "-" + fingerprint,
        (requireBytes, seed, forSubsets) -> {
          // As columns, as supplied values and as the program's variables.
          requireBytes.accept(3L * Double.BYTES * binding.columns().size() * table.rows());
          return prepare(values, initial, binding.bind(table, values), requireBytes, seed);
        });
  }

  private Prepared prepare(
      StanValues values,
      StanValues initial,
      List<String> notes,
      LongConsumer requireBytes,
      long seed) {
    Globals data = StanPosterior.prepare(program, values, seed);
    requireBytes.accept(data.bytes());
    OptionalDouble radius = init == null ? OptionalDouble.empty() : radius(init);
    Initials initials =
        radius.isPresent()
            ? new Initials(Map.of(), radius.getAsDouble())
            : Initials.read(initial, program.compiled(), data);
    return new Prepared(
        StanPosterior.of(program, data, initials, save, seed), notes, program.warnings());
  }
}
