package io.puck.spark.formats;

import io.puck.table.RowSink;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.time.temporal.ChronoUnit;
import java.util.UUID;
import org.apache.parquet.column.ColumnReader;
import org.apache.parquet.io.api.Binary;
import org.apache.parquet.io.api.PrimitiveConverter;
import org.apache.parquet.schema.LogicalTypeAnnotation;
import org.apache.parquet.schema.LogicalTypeAnnotation.DateLogicalTypeAnnotation;
import org.apache.parquet.schema.LogicalTypeAnnotation.DecimalLogicalTypeAnnotation;
import org.apache.parquet.schema.LogicalTypeAnnotation.EnumLogicalTypeAnnotation;
import org.apache.parquet.schema.LogicalTypeAnnotation.IntLogicalTypeAnnotation;
import org.apache.parquet.schema.LogicalTypeAnnotation.JsonLogicalTypeAnnotation;
import org.apache.parquet.schema.LogicalTypeAnnotation.StringLogicalTypeAnnotation;
import org.apache.parquet.schema.LogicalTypeAnnotation.TimeLogicalTypeAnnotation;
import org.apache.parquet.schema.LogicalTypeAnnotation.TimestampLogicalTypeAnnotation;
import org.apache.parquet.schema.LogicalTypeAnnotation.UUIDLogicalTypeAnnotation;
import org.apache.parquet.schema.PrimitiveType;
import org.apache.parquet.schema.PrimitiveType.PrimitiveTypeName;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.DecimalType;
import org.jspecify.annotations.Nullable;

/** What the stored values of a Parquet column mean. */
final class ParquetValues {
  private static final long JULIAN_DAY_OF_1970 = 2_440_588;

  /** Its position in a sink. */
  final int column;

  final DataType type;
  private final PrimitiveTypeName stored;
  private final @Nullable LogicalTypeAnnotation logical;

  ParquetValues(PrimitiveType field, int column) {
    this.column = column;
    this.stored = field.getPrimitiveTypeName();
    this.logical = field.getLogicalTypeAnnotation();
    this.type = type(stored, logical);
  }

  static boolean hasNanos(PrimitiveType field) {
    return field.getPrimitiveTypeName() == PrimitiveTypeName.INT96
        || (field.getLogicalTypeAnnotation() instanceof TimestampLogicalTypeAnnotation timestamp
            && timestamp.getUnit() == LogicalTypeAnnotation.TimeUnit.NANOS);
  }

  /** What Spark has no type for is text. */
  private static DataType type(PrimitiveTypeName stored, @Nullable LogicalTypeAnnotation logical) {
    if (logical instanceof DecimalLogicalTypeAnnotation decimal) {
      return decimal.getPrecision() > DecimalType.MAX_PRECISION()
          ? DataTypes.StringType
          : DataTypes.createDecimalType(decimal.getPrecision(), decimal.getScale());
    }
    if (logical instanceof TimestampLogicalTypeAnnotation timestamp) {
      return timestamp.isAdjustedToUTC() ? DataTypes.TimestampType : DataTypes.TimestampNTZType;
    }
    if (logical instanceof IntLogicalTypeAnnotation whole) {
      return switch (whole.getBitWidth() * (whole.isSigned() ? 1 : 2)) {
        case Byte.SIZE -> DataTypes.ByteType;
        case Short.SIZE -> DataTypes.ShortType;
        case Integer.SIZE -> DataTypes.IntegerType;
        case Long.SIZE -> DataTypes.LongType;
        default -> DataTypes.createDecimalType(20, 0);
      };
    }
    if (logical instanceof DateLogicalTypeAnnotation) {
      return DataTypes.DateType;
    }
    if (isText(logical)
        || logical instanceof TimeLogicalTypeAnnotation
        || logical instanceof UUIDLogicalTypeAnnotation) {
      return DataTypes.StringType;
    }
    return switch (stored) {
      case BOOLEAN -> DataTypes.BooleanType;
      case INT32 -> DataTypes.IntegerType;
      case INT64 -> DataTypes.LongType;
      case FLOAT -> DataTypes.FloatType;
      case DOUBLE -> DataTypes.DoubleType;
      case INT96 -> DataTypes.TimestampType;
      case BINARY, FIXED_LEN_BYTE_ARRAY -> DataTypes.BinaryType;
    };
  }

  private static boolean isText(@Nullable LogicalTypeAnnotation logical) {
    return logical instanceof StringLogicalTypeAnnotation
        || logical instanceof EnumLogicalTypeAnnotation
        || logical instanceof JsonLogicalTypeAnnotation;
  }

  /** Whether each stored value is just the number that it seems to be. */
  boolean isPlainNumber() {
    return switch (stored) {
      case DOUBLE, FLOAT, INT32, INT64 ->
          logical == null
              || (logical instanceof IntLogicalTypeAnnotation whole && whole.isSigned());
      default -> false;
    };
  }

  /** Passes on the reader's current value. */
  void put(ColumnReader reader, RowSink sink) {
    switch (stored) {
      case DOUBLE -> sink.number(column, reader.getDouble());
      case FLOAT -> sink.single(column, reader.getFloat());
      case INT32 -> put(reader.getInteger(), sink);
      case INT64 -> put(reader.getLong(), sink);
      case BOOLEAN -> sink.value(column, reader.getBoolean());
      case INT96, BINARY, FIXED_LEN_BYTE_ARRAY -> put(reader.getBinary(), sink);
    }
  }

  /** Passes on the values that Parquet's own assembly of rows gives it. */
  PrimitiveConverter converter(RowSink sink) {
    return new PrimitiveConverter() {
      @Override
      public void addDouble(double value) {
        sink.number(column, value);
      }

      @Override
      public void addFloat(float value) {
        sink.single(column, value);
      }

      @Override
      public void addInt(int value) {
        put(value, sink);
      }

      @Override
      public void addLong(long value) {
        put(value, sink);
      }

      @Override
      public void addBoolean(boolean value) {
        sink.value(column, value);
      }

      @Override
      public void addBinary(Binary value) {
        put(value, sink);
      }
    };
  }

  private void put(long value, RowSink sink) {
    if (logical == null) {
      sink.whole(column, value);
    } else if (logical instanceof DateLogicalTypeAnnotation) {
      sink.value(column, LocalDate.ofEpochDay(value));
    } else if (logical instanceof TimestampLogicalTypeAnnotation timestamp) {
      Instant instant = Instant.EPOCH.plus(value, unit(timestamp.getUnit()));
      sink.value(
          column,
          timestamp.isAdjustedToUTC() ? instant : LocalDateTime.ofInstant(instant, ZoneOffset.UTC));
    } else if (logical instanceof TimeLogicalTypeAnnotation time) {
      sink.text(
          column,
          DateTimeFormatter.ISO_LOCAL_TIME.format(
              LocalTime.MIDNIGHT.plus(value, unit(time.getUnit()))));
    } else if (logical instanceof DecimalLogicalTypeAnnotation decimal) {
      sink.value(column, BigDecimal.valueOf(value, decimal.getScale()));
    } else if (value >= 0
        || !(logical instanceof IntLogicalTypeAnnotation whole)
        || whole.isSigned()) {
      sink.whole(column, value);
    } else if (stored == PrimitiveTypeName.INT32) {
      sink.whole(column, Integer.toUnsignedLong((int) value));
    } else {
      sink.value(column, new BigDecimal(Long.toUnsignedString(value)));
    }
  }

  private static ChronoUnit unit(LogicalTypeAnnotation.TimeUnit unit) {
    return switch (unit) {
      case MILLIS -> ChronoUnit.MILLIS;
      case MICROS -> ChronoUnit.MICROS;
      case NANOS -> ChronoUnit.NANOS;
    };
  }

  private void put(Binary value, RowSink sink) {
    if (isText(logical)) {
      sink.text(column, value.toStringUsingUTF8());
    } else if (logical instanceof DecimalLogicalTypeAnnotation decimal) {
      sink.value(column, new BigDecimal(new BigInteger(value.getBytes()), decimal.getScale()));
    } else if (logical instanceof UUIDLogicalTypeAnnotation) {
      ByteBuffer bytes = value.toByteBuffer();
      sink.text(column, new UUID(bytes.getLong(), bytes.getLong()).toString());
    } else if (stored == PrimitiveTypeName.INT96) {
      ByteBuffer bytes = ByteBuffer.wrap(value.getBytes()).order(ByteOrder.LITTLE_ENDIAN);
      long nanos = bytes.getLong();
      sink.value(
          column,
          Instant.EPOCH
              .plus(bytes.getInt() - JULIAN_DAY_OF_1970, ChronoUnit.DAYS)
              .plusNanos(nanos));
    } else {
      sink.value(column, value.getBytes());
    }
  }
}
