package io.puck.stan.generate;

import static java.util.Objects.requireNonNull;

import io.puck.stan.runtime.Declared;
import io.puck.stan.runtime.Machine;
import io.puck.stan.runtime.Tracer;
import io.puck.stan.syntax.Block;
import io.puck.stan.syntax.Place;
import io.puck.stan.syntax.Type;
import io.puck.stan.tree.Expression;
import io.puck.stan.tree.Statement;
import io.puck.stan.tree.Variable;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Writes the methods of {@link io.puck.stan.runtime.Machine} for a program's blocks. */
public final class Generator {
  private static final int MOST_UNITS = 2000;

  final Constants constants = new Constants();
  final Functions functions = new Functions(this);
  final Leftovers leftovers = new Leftovers(this);

  /** Whether it writes a {@link Tracer}. */
  final boolean traces;

  private final Map<Block, Statement.Group> blocks;
  private @Nullable LinearLikelihood linear;
  private final CodeSize size;
  private final Sheet names;
  private final List<Unit> units = new ArrayList<>();
  private final List<Place> places = new ArrayList<>();
  private final List<String> texts = new ArrayList<>();
  private final Map<Variable, Global> globals = new LinkedHashMap<>();
  private final Map<Variable, Value> variables = new HashMap<>();

  /**
   * A program in Java, and the tables that it refers to by number.
   *
   * @param places of the statements
   * @param last the place of the last one written
   * @param densityData the data variables that the log density reads
   * @param chainData those, and the ones that the generated quantities read
   */
  public record Generated(
      String java,
      List<Declared> declared,
      List<Place> places,
      List<String> texts,
      Place last,
      List<Integer> densityData,
      List<Integer> chainData)
      implements Serializable {}

  private record Global(int index, Place place, Statement.Declare declare) {
    Variable variable() {
      return declare.variable();
    }
  }

  private Generator(Map<Block, Statement.Group> blocks, Place start, boolean traces) {
    this.traces = traces;
    this.blocks = blocks;
    this.size = new CodeSize(start);
    this.names = new Sheet(new AtomicInteger(), size);
    for (Statement.Group block : blocks.values()) {
      for (Statement statement : block.parts()) {
        statement.walk(
            part -> {
              if (part instanceof Statement.Declare declare
                  && declare.variable().role == Variable.Role.GLOBAL) {
                globals.put(
                    declare.variable(),
                    new Global(globals.size(), ((Statement.At) statement).place(), declare));
              }
            });
      }
    }
  }

  public static Generated generate(Map<Block, Statement.Group> blocks, Place start) {
    return new Generator(blocks, start, false).generate();
  }

  /** The same for the class that records a trace of the log density. */
  public static Generated generateTracer(Map<Block, Statement.Group> blocks, Place start) {
    return new Generator(blocks, start, true).generate();
  }

  /**
   * The same for the class that leaves out a regression's likelihood, if the program has one. Its
   * {@code prepare} hands over that likelihood's rows, and its {@code model} the values that it
   * takes.
   */
  public static Optional<Generated> generateLinear(
      Map<Block, Statement.Group> blocks, Place start) {
    return LinearSearch.in(requireNonNull(blocks.get(Block.MODEL)))
        .map(
            likelihood -> {
              Map<Block, Statement.Group> rest = new LinkedHashMap<>(blocks);
              rest.put(Block.MODEL, new Statement.Group(List.of(likelihood.rest())));
              Generator generator = new Generator(rest, start, false);
              generator.linear = likelihood;
              return generator.generate();
            });
  }

  private Generated generate() {
    boolean isMain = !traces && linear == null;
    if (isMain) {
      prepare(frame("prepare", Levels.allData(), true));
    }
    load(frame("load", Levels.allData(), true), isMain);
    if (linear != null) {
      Frame rows = frame("prepare", Levels.allData(), true);
      linear.writeRows(rows, rows.unit().body);
    }
    Levels levels =
        Levels.of(
            statements(Block.PARAMETERS, Block.TRANSFORMED_PARAMETERS, Block.MODEL),
            Map.of(),
            Level.PASSIVE);
    Frame parameters = frame("parameters", levels, false);
    globals(Block.PARAMETERS)
        .forEach(global -> at(global, parameters, sheet -> constrain(global, parameters, sheet)));
    run(Block.TRANSFORMED_PARAMETERS, parameters);
    Frame model = frame("model", levels, false);
    run(Block.MODEL, model);
    if (linear != null) {
      linear.writeValues(model, model.unit().body);
    }
    if (!traces) {
      export(frame("export", levels, false), Block.PARAMETERS, Block.TRANSFORMED_PARAMETERS);
      Frame quantities = frame("generate", Levels.allData(), false);
      run(Block.GENERATED_QUANTITIES, quantities);
      export(quantities, Block.GENERATED_QUANTITIES);
    }
    functions.writeAll();
    return new Generated(
        JavaClass.write(
            traces ? Tracer.class : Machine.class,
            units,
            traces ? leftovers.methods() : "",
            size.place()),
        globals.values().stream().map(Generator::describe).toList(),
        places,
        texts,
        size.place(),
        indices(read(Block.PARAMETERS, Block.TRANSFORMED_PARAMETERS, Block.MODEL)),
        indices(readLater()));
  }

  private static Declared describe(Global global) {
    Variable variable = global.variable();
    Statement.Declare declare = global.declare();
    return new Declared(
        variable.name,
        variable.type,
        declare.typeName(),
        requireNonNull(variable.block),
        global.place(),
        declare.sizes().stream().map(Generator::nameOf).toList(),
        nameOf(declare.bounds().get("upper")));
  }

  private static String nameOf(@Nullable Expression value) {
    Expression inner = value instanceof Expression.Promote promote ? promote.ints() : value;
    return inner instanceof Expression.Read read ? read.variable().name : "";
  }

  /** Only the data that later blocks read are stored. */
  private void prepare(Frame frame) {
    for (Global global : globals(Block.DATA)) {
      at(
          global,
          frame,
          sheet -> {
            String shape =
                Flow.shape(global.declare(), frame, sheet)
                    + ".measure("
                    + Sheet.kind(global.variable().type)
                    + ")";
            unbox(
                global,
                frame.declare(global.variable(), sheet),
                "input(" + global.index() + ", " + shape + ")",
                sheet);
          });
      validate(global, frame);
    }
    run(Block.TRANSFORMED_DATA, frame);
    Set<Variable> read = readLater();
    for (Global global : globals.values()) {
      Variable variable = global.variable();
      if (!variable.isData()) {
        at(
            global,
            frame,
            sheet ->
                sheet.line(
                    "storeShape("
                        + global.index()
                        + ", "
                        + Flow.shape(global.declare(), frame, sheet)
                        + ".measure("
                        + Sheet.kind(variable.type)
                        + "))"));
      } else if (read.contains(variable)) {
        frame
            .unit()
            .body
            .line(
                "store("
                    + global.index()
                    + ", "
                    + frame.variable(variable).boxed(variable.type, false)
                    + ")");
      }
    }
  }

  private Set<Variable> readLater() {
    return read(
        Block.PARAMETERS, Block.TRANSFORMED_PARAMETERS, Block.MODEL, Block.GENERATED_QUANTITIES);
  }

  private Set<Variable> read(Block... some) {
    Set<Variable> read = new HashSet<>();
    Stream.concat(Stream.of(statements(some)), linear == null ? Stream.empty() : linear.values())
        .forEach(
            code ->
                code.walk(
                    part -> {
                      if (part instanceof Expression.Read each) {
                        read.add(each.variable());
                      }
                    }));
    return read;
  }

  private List<Integer> indices(Set<Variable> read) {
    return read.stream().filter(Variable::isData).map(this::index).sorted().toList();
  }

  private void load(Frame frame, boolean isDeclared) {
    Set<Variable> read = readLater();
    Sheet sheet = frame.unit().body;
    for (Global global : globals.values()) {
      Variable variable = global.variable();
      if (variable.isData()) {
        Value names = isDeclared ? frame.variable(variable) : frame.declare(variable, sheet);
        if (read.contains(variable) || (linear != null && linear.reads(variable))) {
          unbox(global, names, "variables[" + global.index() + "]", sheet);
        }
      }
    }
  }

  private static void unbox(Global global, Value variable, String java, Sheet sheet) {
    Type type = global.variable().type;
    String tensor = sheet.let("t", java);
    variable.set(
        type.isScalar()
            ? Value.element(type, tensor, "0", variable.hasSlot(), sheet)
            : new Value(tensor),
        sheet);
  }

  private void constrain(Global global, Frame frame, Sheet sheet) {
    String java = Constraining.transform(global.declare(), frame, sheet);
    unbox(global, frame.declare(global.variable(), sheet), java, sheet);
  }

  private void run(Block block, Frame frame) {
    Flow.plain(statements(block), frame, frame.unit().body);
    globals(block).forEach(global -> validate(global, frame));
  }

  private void validate(Global global, Frame frame) {
    if (!global.declare().typeName().isPlain()) {
      at(global, frame, sheet -> Constraining.checkStructure(global.declare(), frame, sheet));
    }
    for (String key : List.of("lower", "upper")) {
      if (global.declare().bounds().containsKey(key)) {
        at(global, frame, sheet -> Constraining.checkBound(global.declare(), key, frame, sheet));
      }
    }
  }

  private void export(Frame frame, Block... exported) {
    for (Block block : exported) {
      for (Global global : globals(block)) {
        Variable variable = global.variable();
        frame
            .unit()
            .body
            .line(
                "output("
                    + global.index()
                    + ", "
                    + frame.variable(variable).boxed(variable.type, false)
                    + ")");
      }
    }
  }

  private void at(Global global, Frame frame, Consumer<Sheet> code) {
    Sheet sheet = names.fresh();
    sheet.line(mark(global.place()));
    code.accept(sheet);
    frame.unit().body.tight("", sheet);
  }

  private List<Global> globals(Block block) {
    return globals.values().stream().filter(global -> global.variable().block == block).toList();
  }

  private Statement statements(Block... some) {
    return new Statement.Group(
        Arrays.stream(some).<Statement>map(block -> requireNonNull(blocks.get(block))).toList());
  }

  private Frame frame(String method, Levels levels, boolean runsOnce) {
    return new Frame(this, newUnit(method), levels, variables, true, runsOnce, false);
  }

  Unit newUnit(String name) {
    if (units.size() == MOST_UNITS) {
      throw JavaClass.tooLarge(size.place());
    }
    Unit unit = new Unit(name, names.fresh());
    units.add(unit);
    return unit;
  }

  /** Java that notes which statement is running. */
  String mark(Place place) {
    size.at(place);
    places.add(place);
    return "line = " + (places.size() - 1);
  }

  int text(String text) {
    texts.add(text);
    return texts.size() - 1;
  }

  int index(Variable variable) {
    return requireNonNull(globals.get(variable)).index();
  }
}
