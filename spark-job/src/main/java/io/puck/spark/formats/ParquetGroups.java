package io.puck.spark.formats;

import static java.util.Objects.requireNonNull;

import io.puck.table.RowSink;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.apache.parquet.io.api.Converter;
import org.apache.parquet.io.api.GroupConverter;
import org.apache.parquet.io.api.RecordMaterializer;
import org.apache.parquet.schema.GroupType;
import org.apache.parquet.schema.LogicalTypeAnnotation;
import org.apache.parquet.schema.MessageType;
import org.apache.parquet.schema.Type;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.jspecify.annotations.Nullable;

/** Puts a Parquet group's values together: a list as a list, and a map or a struct as a map. */
final class ParquetGroups extends GroupConverter {
  private final GroupType group;
  private final Consumer<Object> parent;
  private final Converter[] converters;
  private final List<List<@Nullable Object>> values = new ArrayList<>();

  private ParquetGroups(GroupType group, Consumer<Object> parent) {
    this.group = group;
    this.parent = parent;
    RowSink leaves =
        new ValueSink() {
          @Override
          protected void accept(int field, @Nullable Object value) {
            values.get(field).add(value);
          }
        };
    this.converters = new Converter[group.getFieldCount()];
    Arrays.setAll(
        converters,
        j ->
            group.getType(j).isPrimitive()
                ? new ParquetValues(group.getType(j).asPrimitiveType(), j).converter(leaves)
                : new ParquetGroups(
                    group.getType(j).asGroupType(), value -> leaves.value(j, value)));
  }

  /** Makes each row a map by column. */
  static RecordMaterializer<Map<?, ?>> rows(MessageType schema) {
    return new RecordMaterializer<>() {
      private Map<?, ?> row = Map.of();
      private final GroupConverter root =
          new ParquetGroups(schema, value -> row = (Map<?, ?>) value);

      @Override
      public Map<?, ?> getCurrentRecord() {
        return row;
      }

      @Override
      public GroupConverter getRootConverter() {
        return root;
      }
    };
  }

  static DataType type(Type field) {
    return field.isRepetition(Type.Repetition.REPEATED)
        ? DataTypes.createArrayType(single(field))
        : single(field);
  }

  private static DataType single(Type field) {
    if (field.isPrimitive()) {
      return new ParquetValues(field.asPrimitiveType(), 0).type;
    }
    GroupType group = field.asGroupType();
    if (isMap(group)) {
      GroupType entry = group.getType(0).asGroupType();
      return DataTypes.createMapType(type(entry.getType(0)), type(entry.getType(1)));
    }
    if (isList(group)) {
      return wrapsElements(group)
          ? DataTypes.createArrayType(type(group.getType(0).asGroupType().getType(0)))
          : type(group.getType(0));
    }
    return DataTypes.createStructType(
        group.getFields().stream()
            .map(member -> DataTypes.createStructField(member.getName(), type(member), true))
            .toList());
  }

  private static boolean repeatsOneField(GroupType group) {
    return group.getFieldCount() == 1 && group.getType(0).isRepetition(Type.Repetition.REPEATED);
  }

  private static boolean isList(GroupType group) {
    return repeatsOneField(group)
        && group.getLogicalTypeAnnotation()
            instanceof LogicalTypeAnnotation.ListLogicalTypeAnnotation;
  }

  private static boolean isMap(GroupType group) {
    return repeatsOneField(group)
        && group.getLogicalTypeAnnotation() != null
        && !isList(group)
        && !group.getType(0).isPrimitive()
        && group.getType(0).asGroupType().getFieldCount() == 2;
  }

  /** In the lists of older writers, the repeated field is the element itself. */
  private static boolean wrapsElements(GroupType list) {
    Type repeated = list.getType(0);
    return !repeated.isPrimitive()
        && repeated.asGroupType().getFieldCount() == 1
        && !repeated.getName().equals("array")
        && !repeated.getName().equals(list.getName() + "_tuple");
  }

  @Override
  public Converter getConverter(int field) {
    return converters[field];
  }

  @Override
  public void start() {
    values.clear();
    group.getFields().forEach(field -> values.add(new ArrayList<>()));
  }

  @Override
  public void end() {
    if (isList(group)) {
      List<@Nullable Object> elements = values.get(0);
      if (wrapsElements(group)) {
        elements.replaceAll(wrapper -> members(wrapper).get(0));
      }
      parent.accept(elements);
      return;
    }
    Map<@Nullable Object, @Nullable Object> map = new LinkedHashMap<>();
    if (isMap(group)) {
      values.get(0).forEach(entry -> map.put(members(entry).get(0), members(entry).get(1)));
    } else {
      for (int j = 0; j < converters.length; j++) {
        List<@Nullable Object> own = values.get(j);
        map.put(
            group.getFieldName(j),
            group.getType(j).isRepetition(Type.Repetition.REPEATED)
                ? own
                : own.isEmpty() ? null : own.get(0));
      }
    }
    parent.accept(map);
  }

  private static List<Object> members(@Nullable Object struct) {
    return new ArrayList<>(((Map<?, ?>) requireNonNull(struct)).values());
  }
}
