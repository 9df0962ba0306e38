package io.puck.spark.formats;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.puck.table.RowSink;
import java.math.RoundingMode;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.hadoop.hive.ql.exec.vector.BytesColumnVector;
import org.apache.hadoop.hive.ql.exec.vector.ColumnVector;
import org.apache.hadoop.hive.ql.exec.vector.DecimalColumnVector;
import org.apache.hadoop.hive.ql.exec.vector.DoubleColumnVector;
import org.apache.hadoop.hive.ql.exec.vector.ListColumnVector;
import org.apache.hadoop.hive.ql.exec.vector.LongColumnVector;
import org.apache.hadoop.hive.ql.exec.vector.MapColumnVector;
import org.apache.hadoop.hive.ql.exec.vector.StructColumnVector;
import org.apache.hadoop.hive.ql.exec.vector.TimestampColumnVector;
import org.apache.hadoop.hive.ql.exec.vector.UnionColumnVector;
import org.apache.orc.TypeDescription;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.jspecify.annotations.Nullable;

/** What the stored values of an ORC column mean. */
final class OrcValues {
  private OrcValues() {}

  static boolean hasNanos(TypeDescription type) {
    return type.getCategory() == TypeDescription.Category.TIMESTAMP
        || type.getCategory() == TypeDescription.Category.TIMESTAMP_INSTANT;
  }

  /** Spark stores a timestamp with no zone as a marked count of microseconds. */
  private static boolean isMicros(TypeDescription type) {
    return "timestamp_ntz".equals(type.getAttributeValue("spark.sql.catalyst.type"));
  }

  static DataType type(TypeDescription type) {
    List<TypeDescription> children = type.getChildren();
    return switch (type.getCategory()) {
      case BOOLEAN -> DataTypes.BooleanType;
      case BYTE -> DataTypes.ByteType;
      case SHORT -> DataTypes.ShortType;
      case INT -> DataTypes.IntegerType;
      case LONG -> isMicros(type) ? DataTypes.TimestampNTZType : DataTypes.LongType;
      case FLOAT -> DataTypes.FloatType;
      case DOUBLE -> DataTypes.DoubleType;
      case DECIMAL -> DataTypes.createDecimalType(type.getPrecision(), type.getScale());
      case DATE -> DataTypes.DateType;
      case TIMESTAMP -> DataTypes.TimestampNTZType;
      case TIMESTAMP_INSTANT -> DataTypes.TimestampType;
      case BINARY -> DataTypes.BinaryType;
      case LIST -> DataTypes.createArrayType(type(children.get(0)));
      case MAP -> DataTypes.createMapType(type(children.get(0)), type(children.get(1)));
      case STRUCT ->
          DataTypes.createStructType(
              IntStream.range(0, children.size())
                  .mapToObj(
                      j ->
                          DataTypes.createStructField(
                              type.getFieldNames().get(j), type(children.get(j)), true))
                  .toList());
      default -> DataTypes.StringType;
    };
  }

  static void put(TypeDescription type, ColumnVector vector, int row, RowSink sink, int column) {
    int at = vector.isRepeating ? 0 : row;
    if (!vector.noNulls && vector.isNull[at]) {
      sink.missing(column);
    } else if (vector instanceof LongColumnVector wholes) {
      put(type, wholes.vector[at], sink, column);
    } else if (vector instanceof DoubleColumnVector reals
        && type.getCategory() == TypeDescription.Category.FLOAT) {
      sink.single(column, (float) reals.vector[at]);
    } else if (vector instanceof DoubleColumnVector reals) {
      sink.number(column, reals.vector[at]);
    } else if (vector instanceof BytesColumnVector bytes) {
      byte[] own =
          bytes.length[at] == 0
              ? new byte[0]
              : Arrays.copyOfRange(
                  bytes.vector[at], bytes.start[at], bytes.start[at] + bytes.length[at]);
      sink.value(
          column,
          type.getCategory() == TypeDescription.Category.BINARY ? own : new String(own, UTF_8));
    } else if (vector instanceof DecimalColumnVector decimals) {
      sink.value(
          column,
          decimals
              .vector[at]
              .getHiveDecimal()
              .bigDecimalValue()
              .setScale(type.getScale(), RoundingMode.HALF_UP));
    } else if (vector instanceof TimestampColumnVector times) {
      Instant instant = Instant.ofEpochSecond(Math.floorDiv(times.time[at], 1000), times.nanos[at]);
      sink.value(
          column,
          type.getCategory() == TypeDescription.Category.TIMESTAMP
              ? LocalDateTime.ofInstant(instant, ZoneOffset.UTC)
              : instant);
    } else if (vector instanceof UnionColumnVector union) {
      put(type.getChildren().get(union.tags[at]), union.fields[union.tags[at]], at, sink, column);
    } else {
      sink.value(column, nested(type, vector, at));
    }
  }

  private static void put(TypeDescription type, long value, RowSink sink, int column) {
    if (type.getCategory() == TypeDescription.Category.BOOLEAN) {
      sink.value(column, value != 0);
    } else if (type.getCategory() == TypeDescription.Category.DATE) {
      sink.value(column, LocalDate.ofEpochDay(value));
    } else if (isMicros(type)) {
      sink.value(
          column,
          LocalDateTime.ofInstant(Instant.EPOCH.plus(value, ChronoUnit.MICROS), ZoneOffset.UTC));
    } else {
      sink.whole(column, value);
    }
  }

  /** A list as a list, and a map or a struct as a map. */
  private static Object nested(TypeDescription type, ColumnVector vector, int at) {
    List<TypeDescription> children = type.getChildren();
    if (vector instanceof ListColumnVector list) {
      return values(children.get(0), list.child, list.offsets[at], list.lengths[at]);
    }
    Map<@Nullable Object, @Nullable Object> members = new LinkedHashMap<>();
    if (vector instanceof MapColumnVector map) {
      Iterator<@Nullable Object> values =
          values(children.get(1), map.values, map.offsets[at], map.lengths[at]).iterator();
      values(children.get(0), map.keys, map.offsets[at], map.lengths[at])
          .forEach(key -> members.put(key, values.next()));
    } else {
      for (int j = 0; j < children.size(); j++) {
        members.put(
            type.getFieldNames().get(j),
            values(children.get(j), ((StructColumnVector) vector).fields[j], at, 1).get(0));
      }
    }
    return members;
  }

  private static List<@Nullable Object> values(
      TypeDescription type, ColumnVector vector, long from, long count) {
    List<@Nullable Object> values = new ArrayList<>();
    RowSink sink =
        new ValueSink() {
          @Override
          protected void accept(int column, @Nullable Object value) {
            values.add(value);
          }
        };
    for (long i = 0; i < count; i++) {
      put(type, vector, (int) (from + i), sink, 0);
    }
    return values;
  }
}
