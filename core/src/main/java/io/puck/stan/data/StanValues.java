package io.puck.stan.data;

import io.puck.model.density.Spelling;
import io.puck.stan.runtime.Declared;
import io.puck.stan.runtime.Machine;
import io.puck.stan.runtime.Tensor;
import io.puck.stan.syntax.Block;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.Reader;
import java.io.Serializable;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Values by name, which are checked against their declarations as a program reads them. */
public final class StanValues implements Machine.Inputs, Serializable {
  private static final long serialVersionUID = 1;

  private static final int HEAD = 8192;
  private static final Pattern DUMP =
      Pattern.compile("(?:\\s|#[^\\n]*+)*+[\"'`]?[\\w.]++[\"'`]?\\s*+<-");

  final LinkedHashMap<String, Supplied> values = new LinkedHashMap<>();

  /** The same values, to which more may be added. */
  public StanValues copy() {
    StanValues copy = new StanValues();
    copy.values.putAll(values);
    return copy;
  }

  /** Reads those of the variables that a file holds, in Stan's JSON or in R's dump format. */
  public static StanValues read(Reader text, String file, List<Declared> variables)
      throws IOException {
    BufferedReader in = new BufferedReader(text);
    in.mark(HEAD);
    char[] head = new char[HEAD];
    boolean dump = isDump(new String(head, 0, Math.max(0, in.read(head))));
    in.reset();
    Set<String> wanted = variables.stream().map(Declared::stem).collect(Collectors.toSet());
    StanValues read = new StanValues();
    read.values.putAll(dump ? RDump.read(in, file, wanted) : StanJson.read(in, file, wanted));
    return read;
  }

  /** Whether a file that starts so is in R's dump format. */
  public static boolean isDump(String head) {
    return DUMP.matcher(head).lookingAt();
  }

  public boolean has(Declared variable) {
    return find(variable) != null;
  }

  private @Nullable Supplied find(Declared variable) {
    String name = variable.name();
    String whole = name.replaceFirst(":(real|imag)$", "");
    Supplied value = values.get(whole);
    return value == null || whole.equals(name) ? value : value.part(name.endsWith(":imag"));
  }

  /** Every name given, whether or not the program declares it. */
  public Set<String> names() {
    return values.keySet();
  }

  @Override
  public Optional<Tensor> read(Declared variable, Tensor shape) {
    Supplied value = find(variable);
    if (value == null && variable.block() == Block.DATA && shape.size > 0) {
      throw variable
          .place()
          .error(
              "the data have no value for '" + variable.name() + "'.",
              values.isEmpty() ? "" : "They have: " + Spelling.list(names()) + ".");
    }
    return Optional.ofNullable(value).map(each -> each.toTensor(variable, shape));
  }

  /** Identifies the values of some variables, however the file was laid out. */
  public String fingerprint(List<Declared> variables) {
    long hash = 0;
    for (Declared variable : variables) {
      Supplied value = find(variable);
      if (value != null) {
        hash = mix(hash, variable.name().hashCode() + ((long) value.values().length << 32));
        for (double number : value.values()) {
          hash = mix(hash, Double.doubleToLongBits(number));
        }
      }
    }
    return HexFormat.of().toHexDigits(hash);
  }

  private static long mix(long hash, long bits) {
    long mixed = (hash ^ bits) * 0x9e3779b97f4a7c15L;
    mixed = (mixed ^ (mixed >>> 32)) * 0xbf58476d1ce4e5b9L;
    return mixed ^ (mixed >>> 29);
  }
}
