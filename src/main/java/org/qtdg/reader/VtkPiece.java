package org.qtdg.reader;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.ToIntFunction;
import java.util.stream.IntStream;
import org.qtdg.base.InputException;
import org.qtdg.base.Text;
import org.qtdg.reader.VtkGrid.Data;
import org.qtdg.reader.VtkGrid.Rows;

/** Collects one piece of a VTK file. The pieces are then checked and joined into a grid. */
final class VtkPiece {
  private static final int[] POLYGONAL_TYPES = {2, 4, 7, 6};

  private final String name;
  double[] points = {};
  int[] types = {};
  Rows cells = Rows.NONE;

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

  /** Takes the cells of polygonal data: its vertices, lines, polygons and strips. */
  void setPolygonal(List<Rows> lists) {
    Rows.Builder all = new Rows.Builder();
    IntStream.Builder kinds = IntStream.builder();
    for (int k = 0; k < lists.size(); k++) {
      for (int i = 0; i < lists.get(k).count(); i++) {
        all.endRow(lists.get(k).row(i));
        kinds.add(POLYGONAL_TYPES[k]);
      }
    }
    types = kinds.build().toArray();
    cells = all.build();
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
    requireTuples(points.length / 3, types.length);
  }

  void requireTuples(int pointCount, int cellCount) {
    pointData.forEach(data -> requireTuples(data, pointCount, "points"));
    cellData.forEach(data -> requireTuples(data, cellCount, "cells"));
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
        join(pieces, p -> p.pointData, p -> p.points.length / 3),
        join(pieces, p -> p.cellData, p -> p.types.length),
        starts,
        pieces.stream().flatMap(p -> p.stringArrays.stream()).distinct().toList());
  }

  private static List<Data> join(
      List<VtkPiece> pieces,
      Function<VtkPiece, List<Data>> arrays,
      ToIntFunction<VtkPiece> tuples) {
    if (pieces.size() == 1) {
      return List.copyOf(arrays.apply(pieces.get(0)));
    }
    Map<String, Data> byName = new LinkedHashMap<>();
    pieces.forEach(p -> arrays.apply(p).forEach(data -> byName.putIfAbsent(data.name(), data)));
    List<Data> joined = new ArrayList<>();
    for (Data first : byName.values()) {
      List<Data> parts =
          pieces.stream().map(p -> p.partOf(first, arrays.apply(p), tuples.applyAsInt(p))).toList();
      joined.add(
          new Data(
              first.name(),
              first.components(),
              parts.stream().allMatch(Data::integer),
              parts.stream().flatMapToDouble(data -> Arrays.stream(data.values())).toArray()));
    }
    return List.copyOf(joined);
  }

  /** This piece's part of an array. A piece that has no ghosts need not have their marks. */
  private Data partOf(Data whole, List<Data> arrays, int tuples) {
    for (Data data : arrays) {
      if (data.name().equals(whole.name()) && data.components() == whole.components()) {
        return data;
      }
    }
    if (tuples == 0 || (whole.name().equals(VtkGhosts.ARRAY) && whole.components() == 1)) {
      return new Data(whole.name(), whole.components(), true, new double[tuples]);
    }
    throw damaged("the array " + Text.excerpt(whole.name()) + " is not alike in all pieces");
  }
}
