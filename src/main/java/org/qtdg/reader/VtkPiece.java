package org.qtdg.reader;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.IntFunction;
import org.qtdg.base.InputException;
import org.qtdg.base.Text;
import org.qtdg.reader.VtkGrid.Data;
import org.qtdg.reader.VtkGrid.Rows;

/** Collects one piece of a VTK file. The pieces are then checked and joined into a grid. */
final class VtkPiece {
  private final String name;
  double[] points = {};
  int[] types = {};
  Rows cells = new Rows(new int[1], new int[0]);

  /** For each polyhedron, the number of its faces and then these, as VTK lists them. */
  IntFunction<int[]> polyhedra = cell -> cells.row(cell);

  final List<Data> pointData = new ArrayList<>();
  final List<Data> cellData = new ArrayList<>();
  final List<String> stringArrays = new ArrayList<>();

  VtkPiece(String name) {
    this.name = name;
  }

  InputException damaged(String cause) {
    return new InputException(name + ": " + cause + ". Export the file again.");
  }

  int[] indices(double[] values) {
    int[] indices = new int[values.length];
    for (int i = 0; i < values.length; i++) {
      indices[i] = (int) values[i];
      if (indices[i] != values[i]) {
        throw damaged(
            "the lists of the cells hold " + Text.number(values[i]) + ", which is no index");
      }
    }
    return indices;
  }

  Rows rows(int[] offsets, int[] values) {
    boolean valid =
        offsets.length > 0 && offsets[0] == 0 && offsets[offsets.length - 1] == values.length;
    for (int i = 1; i < offsets.length; i++) {
      valid &= offsets[i] >= offsets[i - 1];
    }
    if (!valid) {
      throw damaged("the offsets of the cells do not rise from 0 to the length of their list");
    }
    return new Rows(offsets, values);
  }

  /** Reads rows from a list in which each row follows its length. */
  Rows lengthPrefixed(int[] list, int from, int count) {
    if (count < 0 || count > list.length - from) {
      throw damaged("a list is too short for its " + count + " cells or faces");
    }
    int[] offsets = new int[count + 1];
    int[] values = new int[list.length - from - count];
    for (int i = 0; i < count; i++) {
      int at = from + i + offsets[i];
      if (list[at] < 0 || list[at] > values.length - offsets[i]) {
        throw damaged("a cell or face has " + list[at] + " points, which its list does not hold");
      }
      System.arraycopy(list, at + 1, values, offsets[i], list[at]);
      offsets[i + 1] = offsets[i] + list[at];
    }
    return rows(offsets, values);
  }

  private void check() {
    if (types.length != cells.count()) {
      throw damaged("there are " + cells.count() + " cells, but " + types.length + " cell types");
    }
    for (double coordinate : points) {
      if (!(Math.abs(coordinate) < Text.MAX_NUMBER)) {
        throw damaged("a point has the coordinate " + coordinate);
      }
    }
    for (int type : types) {
      if (type < 0 || type > 255) {
        throw damaged(type + " is no cell type");
      }
    }
    pointData.forEach(data -> requireTuples(data, points.length / 3, "points"));
    cellData.forEach(data -> requireTuples(data, types.length, "cells"));
  }

  private void requireTuples(Data data, long count, String things) {
    if (data.values().length != count * data.components()) {
      throw damaged(
          "the array " + Text.excerpt(data.name()) + " does not fit the " + count + " " + things);
    }
  }

  private int point(int index, int cell) {
    if (index < 0 || index >= points.length / 3) {
      throw damaged(
          "cell "
              + cell
              + " uses point "
              + index
              + ", but there are "
              + points.length / 3
              + " points");
    }
    return index;
  }

  /** Adds a cell to the grid, in which this piece's points start at {@code shift}. */
  private void copy(int cell, int shift, Rows.Builder allCells, Rows.Builder allFaces) {
    if (types[cell] == VtkGrid.POLYHEDRON) {
      int[] list = polyhedra.apply(cell);
      Rows faces = lengthPrefixed(list, 1, list.length == 0 ? -1 : list[0]);
      Arrays.stream(faces.values()).distinct().forEach(p -> allCells.add(shift + point(p, cell)));
      for (int f = 0; f < faces.count(); f++) {
        int[] face = faces.row(f);
        allFaces.add(face.length);
        Arrays.stream(face).forEach(p -> allFaces.add(shift + p));
      }
    } else {
      for (int k = cells.offsets()[cell]; k < cells.offsets()[cell + 1]; k++) {
        allCells.add(shift + point(cells.values()[k], cell));
      }
    }
    allCells.endRow();
    allFaces.endRow();
  }

  static VtkGrid join(String name, List<VtkPiece> all) {
    all.forEach(VtkPiece::check);
    List<VtkPiece> pieces = all.stream().filter(p -> p.points.length + p.types.length > 0).toList();
    double[][] x = new double[3][pieces.stream().mapToInt(p -> p.points.length / 3).sum()];
    byte[] types = new byte[pieces.stream().mapToInt(p -> p.types.length).sum()];
    Rows.Builder cells = new Rows.Builder();
    Rows.Builder faces = new Rows.Builder();
    int[] starts = new int[pieces.size()];
    for (int p = 0, shift = 0, cell = 0; p < starts.length; p++) {
      VtkPiece piece = pieces.get(p);
      starts[p] = shift;
      for (int i = 0; i < piece.points.length; i++) {
        x[i % 3][shift + i / 3] = piece.points[i];
      }
      for (int i = 0; i < piece.types.length; i++) {
        types[cell++] = (byte) piece.types[i];
        piece.copy(i, shift, cells, faces);
      }
      shift += piece.points.length / 3;
    }
    return new VtkGrid(
        name,
        x,
        types,
        cells.build(),
        faces.build(),
        join(pieces, p -> p.pointData),
        join(pieces, p -> p.cellData),
        starts,
        pieces.stream().flatMap(p -> p.stringArrays.stream()).distinct().toList());
  }

  private static List<Data> join(List<VtkPiece> pieces, Function<VtkPiece, List<Data>> arrays) {
    if (pieces.size() == 1) {
      return List.copyOf(arrays.apply(pieces.get(0)));
    }
    Map<String, List<Data>> byName = new LinkedHashMap<>();
    for (VtkPiece piece : pieces) {
      for (Data data : arrays.apply(piece)) {
        byName.computeIfAbsent(data.name(), key -> new ArrayList<>()).add(data);
      }
    }
    List<Data> joined = new ArrayList<>();
    for (List<Data> parts : byName.values()) {
      Data first = parts.get(0);
      for (int p = 0; p < pieces.size(); p++) {
        if (parts.size() != pieces.size()
            || !arrays.apply(pieces.get(p)).contains(parts.get(p))
            || parts.get(p).components() != first.components()) {
          throw pieces
              .get(p)
              .damaged("the array " + Text.excerpt(first.name()) + " is not alike in all pieces");
        }
      }
      joined.add(
          new Data(
              first.name(),
              first.components(),
              parts.stream().allMatch(Data::integer),
              parts.stream().flatMapToDouble(data -> Arrays.stream(data.values())).toArray()));
    }
    return List.copyOf(joined);
  }
}
