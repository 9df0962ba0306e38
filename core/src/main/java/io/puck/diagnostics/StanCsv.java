package io.puck.diagnostics;

import io.puck.math.Dense;
import io.puck.model.BadInputException;
import io.puck.table.Cells;
import io.puck.table.Conventions;
import java.io.BufferedReader;
import java.io.IOException;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * One chain in the CSV format of CmdStan, without its warm-up draws.
 *
 * @param names with {@code z.1.2} respelled as {@code z[1,2]}
 */
public record StanCsv(String file, List<String> names, double[][] columns, int maxDepth) {
  private static final Pattern INDEXED = Pattern.compile("([^.]+)\\.(\\d[\\d.]*)");
  private static final Pattern MAX_DEPTH =
      Pattern.compile("#\\s*max_(?:tree)?depth\\s*=\\s*(\\d{1,4}).*");

  /** The names, as the separator that gives the most of them cuts the line. */
  private record Header(char separator, List<String> names) {
    static Header of(String line, String file) {
      if (line.indexOf('\0') >= 0) {
        throw new BadInputException(file + " is not a text file.");
      }
      String names = Normalizer.normalize(line, Normalizer.Form.NFC);
      return Stream.of(',', ';', '\t', '|')
          .map(separator -> new Header(separator, fields(names, separator)))
          .reduce((best, next) -> next.names.size() > best.names.size() ? next : best)
          .orElseThrow();
    }
  }

  public static StanCsv read(String file, BufferedReader reader) throws IOException {
    Header header = null;
    List<double[]> rows = new ArrayList<>();
    int maxDepth = 10;
    int number = 0;
    for (String raw = reader.readLine(); raw != null; raw = reader.readLine()) {
      number++;
      String line = Cells.trim(raw);
      if (line.startsWith("#")) {
        Matcher depth = MAX_DEPTH.matcher(line);
        maxDepth = depth.matches() ? Integer.parseInt(depth.group(1)) : maxDepth;
        if (line.contains("Adaptation terminated")) {
          rows.clear();
        }
      } else if (!line.chars().allMatch(c -> c == ',' || c == ';' || c == '\t')) {
        if (header == null) {
          header = Header.of(line, file);
        } else {
          rows.add(row(line, header, "In " + file + ", line " + number + ": "));
        }
      }
    }
    if (header == null || rows.isEmpty()) {
      throw new BadInputException(file + " holds no draws.");
    }
    if (header.names().stream().allMatch(name -> !Double.isNaN(Cells.number(name)))) {
      throw new BadInputException(file + " has no header line with the variables' names.");
    }
    List<String> names = header.names().stream().map(StanCsv::respell).toList();
    return new StanCsv(file, names, Dense.transpose(rows.toArray(double[][]::new)), maxDepth);
  }

  /** Joins chains, which must have the same columns and the same length. */
  public static Draws join(List<StanCsv> chains) {
    StanCsv first = chains.get(0);
    for (StanCsv chain : chains) {
      if (!chain.names.equals(first.names)) {
        throw new BadInputException(
            chain.file
                + " and "
                + first.file
                + " have different columns, so they are not chains of one run.");
      }
      if (chain.columns[0].length != first.columns[0].length) {
        throw new BadInputException(
            chain.file
                + " has "
                + chain.columns[0].length
                + " draws and "
                + first.file
                + " has "
                + first.columns[0].length
                + ". Chains must be of equal length.");
      }
    }
    return new Draws(first.names, chains.stream().map(StanCsv::columns).toList());
  }

  public ChainHealth health() {
    double[] energy = column("energy__");
    return new ChainHealth(
        columns[0].length,
        Arrays.stream(column("divergent__")).filter(divergent -> divergent > 0).count(),
        Arrays.stream(column("treedepth__")).filter(depth -> depth >= maxDepth).count(),
        energy.length == 0 ? Double.NaN : ChainHealth.ebfmi(energy));
  }

  private double[] column(String name) {
    return names.contains(name) ? columns[names.indexOf(name)] : new double[0];
  }

  private static double[] row(String line, Header header, String place) {
    List<String> cells = fields(line, header.separator());
    if (cells.size() != header.names().size()) {
      throw new BadInputException(
          place
              + "found "
              + cells.size()
              + " fields, but the header has "
              + header.names().size()
              + ".");
    }
    double[] row = new double[cells.size()];
    for (int j = 0; j < cells.size(); j++) {
      String cell = cells.get(j);
      row[j] = Cells.number(cell);
      if (Double.isNaN(row[j]) && !Conventions.DEFAULT.isMissing(cell) && !cell.equals("-nan")) {
        throw new BadInputException(
            place
                + "column '"
                + header.names().get(j)
                + "' holds "
                + Cells.quote(cell)
                + ", which is not a number.");
      }
    }
    return row;
  }

  /** A chain has a column for each element of each variable: more than a table's reader allows. */
  private static List<String> fields(String line, char separator) {
    List<String> fields = new ArrayList<>();
    StringBuilder field = new StringBuilder();
    boolean quoted = false;
    boolean blank = true;
    for (int i = 0; i < line.length(); i++) {
      char c = line.charAt(i);
      if (c == separator && !quoted) {
        fields.add(Cells.trim(field.toString()));
        field.setLength(0);
        blank = true;
      } else if (quoted && line.startsWith("\"\"", i)) {
        field.append(line.charAt(++i));
      } else if (c == '"' && (quoted || blank)) {
        quoted = !quoted;
        blank = false;
      } else {
        field.append(c);
        blank &= c <= ' ';
      }
    }
    fields.add(Cells.trim(field.toString()));
    return fields;
  }

  private static String respell(String name) {
    Matcher indexed = INDEXED.matcher(name);
    return indexed.matches()
        ? indexed.group(1) + "[" + indexed.group(2).replace('.', ',') + "]"
        : name;
  }
}
