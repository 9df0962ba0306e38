package io.puck.spark.input;

import io.puck.model.BadInputException;
import io.puck.spark.formats.CsvFile;
import io.puck.spark.formats.JsonFile;
import io.puck.spark.formats.TableFile;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.FloatType;
import org.apache.spark.sql.types.NullType;
import org.apache.spark.sql.types.NumericType;
import org.apache.spark.sql.types.StringType;

/**
 * The columns of several files together: any that one of them has, in a type that holds them all.
 */
final class FileSchema {
  private static final List<DataType> WIDENING =
      List.of(
          DataTypes.ByteType,
          DataTypes.ShortType,
          DataTypes.IntegerType,
          DataTypes.LongType,
          DataTypes.FloatType,
          DataTypes.DoubleType);

  /** The first file with each distinct set of columns. */
  private final List<Shape> shapes = new ArrayList<>();

  private final List<String> columns;

  private record Shape(TableFile first, List<TableFile.Field> fields, Set<String> folders) {
    List<TableFile.Field> named(String column) {
      return fields.stream().filter(field -> field.name().equals(column)).toList();
    }

    boolean has(String column) {
      return folders.contains(column) || !named(column).isEmpty();
    }

    String name() {
      return first.file().name();
    }
  }

  FileSchema(List<TableFile> files) {
    Set<List<?>> seen = new HashSet<>();
    for (TableFile file : files) {
      Shape shape = new Shape(file, file.fields(), file.file().constants().keySet());
      // A file with no rows has no bearing on any.
      if (!file.rows().equals(OptionalLong.of(0))
          && seen.add(List.of(shape.fields, shape.folders))) {
        shapes.add(shape);
      }
    }
    if (shapes.isEmpty()) {
      shapes.add(new Shape(files.get(0), files.get(0).fields(), Set.of()));
    }
    List<String> names =
        new ArrayList<>(shapes.get(0).fields.stream().map(TableFile.Field::name).toList());
    Set<String> known = new HashSet<>(names);
    shapes.forEach(
        shape ->
            shape.fields.stream()
                .map(TableFile.Field::name)
                .filter(known::add)
                .forEach(names::add));
    if (files.get(0) instanceof JsonFile) {
      Collections.sort(names);
    }
    shapes.forEach(shape -> shape.folders.stream().filter(known::add).forEach(names::add));
    this.columns = List.copyOf(names);
  }

  List<String> columns() {
    return columns;
  }

  String hint() {
    return shapes.get(0).first instanceof CsvFile csv ? " " + csv.layout().describeHeader() : "";
  }

  private Stream<TableFile.Field> fields(String column) {
    return shapes.stream().flatMap(shape -> shape.named(column).stream());
  }

  /** Whether only its values can say what type it has, as in CSV or a folder's name. */
  boolean isUntyped(String column) {
    return shapes.get(0).first instanceof CsvFile || fields(column).findAny().isEmpty();
  }

  boolean hasNanos(String column) {
    return fields(column).anyMatch(TableFile.Field::hasNanos);
  }

  /** Text, if no other type holds its values in every file. */
  DataType type(String column) {
    boolean inFolders =
        shapes.stream()
            .anyMatch(shape -> shape.folders.contains(column) && shape.named(column).isEmpty());
    DataType type =
        fields(column).map(TableFile.Field::type).reduce(DataTypes.NullType, FileSchema::widen);
    return inFolders || type instanceof NullType ? DataTypes.StringType : type;
  }

  private static DataType widen(DataType a, DataType b) {
    if (a.equals(b) || a instanceof NullType || b instanceof NullType) {
      return a instanceof NullType ? b : a;
    }
    if (!WIDENING.contains(a) || !WIDENING.contains(b)) {
      return DataTypes.StringType;
    }
    DataType wider = WIDENING.get(Math.max(WIDENING.indexOf(a), WIDENING.indexOf(b)));
    return wider instanceof FloatType ? DataTypes.DoubleType : wider;
  }

  /** Refuses a column that the files do not all give in a way that a model can use. */
  void requireUsable(String column, boolean asText) {
    Shape having = shapes.stream().filter(shape -> shape.has(column)).findFirst().orElseThrow();
    for (Shape shape : shapes) {
      List<TableFile.Field> fields = shape.named(column);
      if (fields.size() > 1 || (!shape.has(column) && shape.first instanceof CsvFile)) {
        throw new BadInputException(
            shape.name()
                + " has "
                + (fields.isEmpty() ? "no column" : "several columns named")
                + " '"
                + column
                + "', unlike "
                + having.name()
                + ".");
      }
      if (!asText && !fields.isEmpty()) {
        DatasetSource.requirePlain(column, fields.get(0).type());
      }
    }
    Optional<Shape> timed = shapes.stream().filter(shape -> isTime(shape, column)).findFirst();
    Optional<Shape> other =
        shapes.stream().filter(shape -> shape.has(column) && !isTime(shape, column)).findFirst();
    if (!asText && timed.isPresent() && other.isPresent()) {
      throw new BadInputException(
          "Column '"
              + column
              + "' has the type of a date or time in "
              + timed.get().name()
              + ", but not in "
              + other.get().name()
              + ". Give it one type, or write as.Date("
              + column
              + ").");
    }
  }

  private static boolean isTime(Shape shape, String column) {
    return shape.named(column).stream().anyMatch(field -> DatasetSource.isTime(field.type()));
  }

  /** Names the first column that a file lacks, and one that is in use if there is such. */
  Optional<String> warning(List<String> used, Set<String> rowNames) {
    for (String column :
        Stream.concat(used.stream(), columns.stream())
            .filter(name -> shapes.size() > 1 && !rowNames.contains(name))
            .toList()) {
      Map<Boolean, List<Shape>> sides =
          shapes.stream().collect(Collectors.partitioningBy(shape -> shape.has(column)));
      List<Shape> lacking = sides.getOrDefault(false, List.of());
      if (!lacking.isEmpty()) {
        return Optional.of(
            lacking.get(0).name()
                + " has no column '"
                + column
                + "', unlike "
                + sides.getOrDefault(true, lacking).get(0).name()
                + (used.contains(column)
                    ? ", so it is missing in every row of that file."
                    : ". Check that the files are parts of one table."));
      }
    }
    return Optional.empty();
  }

  /** See {@link Source#strings}. */
  Set<String> strings() {
    if (shapes.stream()
        .flatMap(shape -> shape.fields.stream())
        .noneMatch(field -> field.type() instanceof NumericType)) {
      return Set.of();
    }
    return shapes.stream()
        .flatMap(shape -> shape.fields.stream())
        .filter(field -> field.type() instanceof StringType)
        .map(TableFile.Field::name)
        .collect(Collectors.toSet());
  }
}
