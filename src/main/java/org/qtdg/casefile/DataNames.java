package org.qtdg.casefile;

import static java.util.Objects.requireNonNull;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.qtdg.base.InputException;
import org.qtdg.base.Warning;
import org.qtdg.data.DataField;
import org.qtdg.data.DataFile;
import org.qtdg.data.LookupTable;
import org.qtdg.expr.Expr;
import org.qtdg.expr.Parser;
import org.qtdg.field.Inputs;

/**
 * The names that the time, the flow and the data give to expressions. A vector's components are
 * {@code NAME.x}, {@code .y} and {@code .z}, and a tensor's are {@code NAME.xx}, {@code .xy} and so
 * on.
 */
final class DataNames {
  private final Map<String, Expr> scalars = new LinkedHashMap<>();

  /** The 3 components of each vector, and the 4 or 9 entries of each tensor by rows. */
  private final Map<String, List<Expr>> arrays = new LinkedHashMap<>();

  private final Map<String, LookupTable> functions = new LinkedHashMap<>();
  private final List<DataField> fields = new ArrayList<>();
  private final List<Path> files = new ArrayList<>();
  private final List<Warning> warnings = new ArrayList<>();

  private final List<String> remarks = new ArrayList<>();

  /** The functions from files, with the error for using one as a field. */
  private final Map<String, InputException> notFields = new LinkedHashMap<>();

  /** The entries that failed. Using one repeats its error, which is reported only once. */
  private final Map<String, InputException> failed = new LinkedHashMap<>();

  DataNames(Section root) {
    if (root.has("flow")) {
      addVector("flow", Inputs.FLOW);
      scalars.put("flow.head", Expr.input(Inputs.HEAD));
    }
    Section data = root.section("data");
    if (root.has("time")) {
      scalars.put("t", Expr.T);
      Stream.of(root.section("parameters"), data)
          .filter(table -> table.has("t"))
          .forEach(
              table ->
                  root.mistakes()
                      .add(
                          table.place("t"),
                          "in a case with [time], 't' is the time. Choose another name."));
    }
    for (String name : data.keys()) {
      boolean taken = List.of("u", "flow").contains(name) || root.section("parameters").has(name);
      if (Parameters.checkName(data, name, "datum", taken)) {
        data.get(name, node -> add(name, node));
      }
    }
  }

  private DataFile add(String name, Node node) {
    DataFile given;
    int known = files.size();
    try {
      given = DataReader.read(name, node, files::add);
    } catch (InputException mistake) {
      failed.put(name, mistake);
      Stream.of("x", "y", "z")
          .flatMap(row -> Stream.of(row, row + "x", row + "y", row + "z"))
          .forEach(part -> failed.put(name + "." + part, mistake));
      throw mistake;
    }
    given.function().ifPresent(function -> functions.put(name, function));
    warnings.addAll(given.warnings());
    remarks.addAll(given.remarks());
    if (given.field().isEmpty() && files.size() > known) {
      notFields.put(
          name,
          node.place()
              .mistake(
                  files.get(known)
                      + " has no column x, y or z, so it gives a function. Write %s(u) or %s(x) if that is meant. For a field, save the coordinates too: in ParaView, apply Cell Centers to data on cells."
                          .formatted(name, name)));
    }
    int first = Inputs.DATA + fields.stream().mapToInt(DataField::inputs).sum();
    if (given.field().isPresent()) {
      DataField field = given.field().get();
      fields.add(field);
      if (field.isVector()) {
        addVector(name, first);
      } else if (!field.tensorEntries().isEmpty()) {
        addTensor(name, field.tensorEntries().stream().map(k -> Expr.input(first + k)).toList());
      } else {
        scalars.put(name, Expr.input(first));
      }
    }
    return given;
  }

  /** The fields and files that were read. */
  Settings.DataSettings data() {
    return new Settings.DataSettings(List.copyOf(fields), List.copyOf(files));
  }

  /** The warnings on the files that were read. */
  List<Warning> warnings() {
    return List.copyOf(warnings);
  }

  /** The lines for the report on how the files were read. */
  List<String> remarks() {
    return remarks.stream().distinct().toList();
  }

  private void addTensor(String name, List<Expr> entries) {
    arrays.put(name, entries);
    int n = entries.size() == 4 ? 2 : 3;
    for (int k = 0; k < entries.size(); k++) {
      scalars.put(name + "." + "xyz".charAt(k / n) + "xyz".charAt(k % n), entries.get(k));
    }
  }

  private void addVector(String name, int first) {
    arrays.put(name, List.of(Expr.input(first), Expr.input(first + 1), Expr.input(first + 2)));
    for (int k = 0; k < 3; k++) {
      scalars.put(name + "." + "xyz".charAt(k), Expr.input(first + k));
    }
  }

  /**
   * A scope of the parameters and these names. {@code vector} resolves the name of a vector or
   * tensor.
   */
  Parser.Scope scope(Parser.Scope parameters, BiFunction<String, List<Expr>, Expr> vector) {
    Set<String> all = new LinkedHashSet<>(parameters.names());
    all.addAll(scalars.keySet());
    all.addAll(arrays.keySet());
    all.addAll(failed.keySet());
    all.addAll(notFields.keySet());
    return new Parser.Scope() {
      @Override
      public Set<String> names() {
        return all;
      }

      @Override
      public Optional<UnaryOperator<Expr>> function(String name) {
        return Optional.ofNullable(functions.get(name)).map(table -> table::of);
      }

      @Override
      public Expr get(String name) {
        if (failed.containsKey(name)) {
          throw failed.get(name);
        }
        if (notFields.containsKey(name)) {
          throw notFields.get(name);
        }
        return parameters.names().contains(name)
            ? parameters.get(name)
            : arrays.containsKey(name)
                ? vector.apply(name, arrays.get(name))
                : requireNonNull(scalars.get(name));
      }
    };
  }
}
