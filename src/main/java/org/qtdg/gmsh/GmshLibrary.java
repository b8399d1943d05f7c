package org.qtdg.gmsh;

import com.sun.jna.Memory;
import com.sun.jna.Native;
import com.sun.jna.NativeLibrary;
import com.sun.jna.Pointer;
import com.sun.jna.StringArray;
import com.sun.jna.ptr.IntByReference;
import com.sun.jna.ptr.PointerByReference;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.qtdg.base.InstallationException;

/**
 * The few calls of Gmsh's C API that meshing needs, all of which are the same from Gmsh 4.8 to 4.15
 * but for {@code gmshInitialize} and {@code gmshModelIsInside}. Gmsh may end the process, so this
 * belongs in a child JVM.
 */
public final class GmshLibrary {
  private final NativeLibrary library;

  /** An array that Gmsh returns through two arguments. It is read once, which frees it. */
  private final class Output {
    final PointerByReference array = new PointerByReference();
    final Memory length = new Memory(Native.SIZE_T_SIZE);

    int size() {
      return sizeAt(length, 0);
    }

    int[] integers() {
      int[] values = size() == 0 ? new int[0] : array.getValue().getIntArray(0, size());
      free(array.getValue());
      return values;
    }

    double[] doubles() {
      double[] values = size() == 0 ? new double[0] : array.getValue().getDoubleArray(0, size());
      free(array.getValue());
      return values;
    }
  }

  /** Gmsh reported an error. */
  static final class Failure extends RuntimeException {
    Failure(String message) {
      super(message);
    }
  }

  /**
   * Loads and starts Gmsh with these command-line options, or throws {@link InstallationException}.
   */
  public GmshLibrary(List<String> options) {
    library = LibrarySearch.load();
    String[] argv = Stream.concat(Stream.of("gmsh"), options.stream()).toArray(String[]::new);
    StringArray arguments = new StringArray(argv, "UTF-8");
    if (isAfter48()) {
      call("gmshInitialize", argv.length, arguments, 0, 0);
    } else {
      call("gmshInitialize", argv.length, arguments, 0);
    }
    requireKnownVersion();
    logEverything();
    call("gmshLoggerStart");
  }

  /** Makes Gmsh log every message and continue after errors, whatever a script has set. */
  void logEverything() {
    set("General.Terminal", 0);
    set("General.AbortOnError", 0);
    set("General.Verbosity", 5);
  }

  void clearLog() {
    call("gmshLoggerStop");
    call("gmshLoggerStart");
  }

  /** Another major version may take other arguments under the same names. */
  private void requireKnownVersion() {
    String version = text("gmshOptionGetString", "General.Version");
    if (!version.startsWith("4.")) {
      throw new InstallationException(
          library.getName()
              + " is of Gmsh "
              + version
              + ", whose interface qtdg does not know. Set QTDG_GMSH_LIBRARY to that of a Gmsh 4, from 4.8 on.");
    }
  }

  /** Gmsh 4.9 added this symbol, and an argument to each of the two calls that differ. */
  private boolean isAfter48() {
    return has("gmshViewOptionSetNumber");
  }

  private boolean has(String symbol) {
    try {
      return library.getFunction(symbol) != null;
    } catch (UnsatisfiedLinkError absent) {
      return false;
    }
  }

  /** Calls a function of the API, adding the error flag that each takes last. */
  public int call(String function, Object... arguments) {
    List<Object> all = new ArrayList<>();
    for (Object argument : arguments) {
      all.addAll(
          argument instanceof Output out ? List.of(out.array, out.length) : List.of(argument));
    }
    IntByReference error = new IntByReference();
    all.add(error);
    int result = library.getFunction(function).invokeInt(all.toArray());
    if (error.getValue() != 0) {
      throw new Failure(function + " failed");
    }
    return result;
  }

  void set(String option, double value) {
    call("gmshOptionSetNumber", option, value);
  }

  double get(String option) {
    com.sun.jna.ptr.DoubleByReference value = new com.sun.jna.ptr.DoubleByReference();
    call("gmshOptionGetNumber", option, value);
    return value.getValue();
  }

  public int dimension() {
    return call("gmshModelGetDimension");
  }

  boolean hasGroups(int dimension) {
    return integers("gmshModelGetPhysicalGroups", List.of(), List.of(dimension)).length > 0;
  }

  /** The tag -1 stands for all entities of the dimension. */
  boolean hasElements(int dimension, int tag) {
    return integers("gmshModelMeshGetElementTypes", List.of(), List.of(dimension, tag)).length > 0;
  }

  boolean isInAGroup(int dimension, int tag) {
    return integers("gmshModelGetPhysicalGroupsForEntity", List.of(dimension, tag), List.of())
            .length
        > 0;
  }

  /** The tags of the model's entities. */
  Set<Integer> entities(int dimension) {
    return tags(dimension, integers("gmshModelGetEntities", List.of(), List.of(dimension)));
  }

  /** The surfaces that bound a volume or are embedded in it. */
  Set<Integer> surfacesOf(int volume) {
    Set<Integer> surfaces = boundary(3, volume);
    surfaces.addAll(tags(2, integers("gmshModelMeshGetEmbedded", List.of(3, volume), List.of())));
    return surfaces;
  }

  /** The entities of the next lower dimension that bound an entity. */
  Set<Integer> boundary(int dimension, int tag) {
    Output boundary = new Output();
    call("gmshModelGetBoundary", new int[] {dimension, tag}, 2L, boundary, 0, 0, 0);
    return tags(dimension - 1, boundary.integers());
  }

  /**
   * Cuts entities against each other, so that they share what they have in common. It takes pairs
   * of dimension and tag, with the highest dimension last, and returns the tags of the pieces of
   * each.
   */
  List<Set<Integer>> fragment(int[] pairs) {
    Output all = new Output();
    PointerByReference lists = new PointerByReference();
    Output lengths = new Output();
    // If Gmsh itself removes the originals, it confuses the edges of faces that coincide.
    call(
        "gmshModelOccFragment",
        pairs,
        (long) pairs.length,
        new int[1],
        0L,
        all,
        lists,
        lengths,
        -1,
        0,
        0);
    List<Set<Integer>> pieces = new ArrayList<>();
    for (int i = 0; i < lengths.size(); i++) {
      Pointer list = lists.getValue().getPointer((long) i * Native.POINTER_SIZE);
      int length = sizeAt(lengths.array.getValue(), i);
      pieces.add(tags(pairs[2 * i], length == 0 ? new int[0] : list.getIntArray(0, length)));
      free(list);
    }
    Stream.of(all.array, lists, lengths.array).forEach(array -> free(array.getValue()));
    int top = pairs[pairs.length - 2];
    Set<Integer> replaced = tags(top, pairs);
    IntStream.range(0, pieces.size())
        .filter(i -> pairs[2 * i] == top)
        .forEach(i -> replaced.removeAll(pieces.get(i)));
    int[] old = replaced.stream().flatMapToInt(tag -> IntStream.of(top, tag)).toArray();
    if (old.length > 0) {
      call("gmshModelOccRemove", old, (long) old.length, 1);
    }
    call("gmshModelOccSynchronize");
    return pieces;
  }

  private static int sizeAt(Pointer sizes, long index) {
    return Native.SIZE_T_SIZE == 8 ? (int) sizes.getLong(8 * index) : sizes.getInt(4 * index);
  }

  /** Red, green and blue from 0 to 255, if the entity has a colour. */
  Optional<int[]> colour(int dimension, int tag) {
    int[][] rgba = new int[4][1];
    call("gmshModelGetColor", dimension, tag, rgba[0], rgba[1], rgba[2], rgba[3]);
    return rgba[3][0] == 0
        ? Optional.empty()
        : Optional.of(new int[] {rgba[0][0], rgba[1][0], rgba[2][0]});
  }

  /** The least and the greatest corner of an entity's bounding box. */
  double[][] box(int dimension, int tag) {
    double[][] x = new double[6][1];
    call("gmshModelGetBoundingBox", dimension, tag, x[0], x[1], x[2], x[3], x[4], x[5]);
    return new double[][] {{x[0][0], x[1][0], x[2][0]}, {x[3][0], x[4][0], x[5][0]}};
  }

  /** The centres of the first-order triangles of a surface. */
  List<double[]> triangleCentres(int surface) {
    Output out = new Output();
    call("gmshModelMeshGetBarycenters", 2, surface, 0, 1, out, 0L, 1L);
    double[] x = out.doubles();
    return IntStream.range(0, x.length / 3)
        .mapToObj(i -> Arrays.copyOfRange(x, 3 * i, 3 * i + 3))
        .toList();
  }

  /** A point of a surface, with the unit normal there. */
  record Foot(double[] point, double[] normal) {}

  /** The foot of the perpendicular from a point, if it falls within the surface's edges. */
  Optional<Foot> foot(int surface, double[] from) {
    Output point = new Output();
    Output out = new Output();
    call("gmshModelGetClosestPoint", 2, surface, from, 3L, point, out);
    double[] x = point.doubles();
    double[] uv = out.doubles();
    if (uv.length != 2
        || (isAfter48()
                ? call("gmshModelIsInside", 2, surface, uv, 2L, 1)
                : call("gmshModelIsInside", 2, surface, uv, 2L))
            == 0) {
      return Optional.empty();
    }
    call("gmshModelGetNormal", surface, uv, 2L, out);
    return Optional.of(new Foot(x, out.doubles()));
  }

  /** The tags of one dimension, from a list of pairs of dimension and tag. */
  private static Set<Integer> tags(int dimension, int[] pairs) {
    Set<Integer> tags = new TreeSet<>();
    for (int i = 0; i < pairs.length; i += 2) {
      if (pairs[i] == dimension) {
        tags.add(Math.abs(pairs[i + 1]));
      }
    }
    return tags;
  }

  /** The kind of a curve or surface, such as {@code Line} or {@code Discrete surface}. */
  String type(int dimension, int tag) {
    return text("gmshModelGetType", dimension, tag);
  }

  /** The text that a function returns after these arguments. */
  String text(String function, Object... arguments) {
    PointerByReference text = new PointerByReference();
    call(function, Stream.concat(Arrays.stream(arguments), Stream.of(text)).toArray());
    String value = text.getValue().getString(0, "UTF-8");
    free(text.getValue());
    return value;
  }

  /** The length, area or volume of an entity. It fails unless OpenCASCADE made that. */
  double mass(int dimension, int tag) {
    double[] mass = new double[1];
    call("gmshModelOccGetMass", dimension, tag, mass);
    return Math.abs(mass[0]);
  }

  /** The length, area or volume of all elements of a dimension. */
  double meshMeasure(int dimension) {
    double measure = 0;
    for (int type : integers("gmshModelMeshGetElementTypes", List.of(), List.of(dimension, -1))) {
      Output points = new Output();
      Output scalars = new Output();
      Output jacobians = new Output();
      call("gmshModelMeshGetIntegrationPoints", type, "Gauss1", points, scalars);
      double[] x = points.doubles();
      double[] weights = scalars.doubles();
      call(
          "gmshModelMeshGetJacobians",
          type,
          x,
          (long) x.length,
          jacobians,
          scalars,
          points,
          -1,
          0L,
          1L);
      free(jacobians.array.getValue());
      free(points.array.getValue());
      double[] determinants = scalars.doubles();
      for (int i = 0; i < determinants.length; i++) {
        measure += weights[i % weights.length] * Math.abs(determinants[i]);
      }
    }
    return measure;
  }

  /** The array that a function returns between these arguments. */
  private int[] integers(String function, List<Integer> before, List<Integer> after) {
    Output out = new Output();
    call(function, Stream.of(before, List.of(out), after).flatMap(List::stream).toArray());
    return out.integers();
  }

  /** Samples a curve or surface at {@code each} points along each of its parameters. */
  double[][] sample(int dimension, int tag, int each) {
    Output out = new Output();
    Output upper = new Output();
    call("gmshModelGetParametrizationBounds", dimension, tag, out, upper);
    double[] low = out.doubles();
    double[] high = upper.doubles();
    int count = dimension == 1 ? each : each * each;
    double[] parameters = new double[dimension * count];
    for (int i = 0; i < parameters.length; i++) {
      int k = i % dimension;
      int step = (k == 0 ? i / dimension : i / dimension / each) % each;
      // The steps are uneven, so that they cannot all fall on the zeros of a wave.
      parameters[i] = low[k] + (high[k] - low[k]) * Math.pow(step / (each - 1.0), 1.1);
    }
    call("gmshModelGetValue", dimension, tag, parameters, (long) parameters.length, out);
    double[] values = out.doubles();
    double[][] x = new double[3][count];
    for (int i = 0; i < values.length; i++) {
      x[i % 3][i / 3] = values[i];
    }
    return x;
  }

  /** The side lengths of the model's bounding box, in ascending order. */
  double[] extents() {
    double[] extents = new double[3];
    for (int k = 0; k < 3; k++) {
      extents[k] = get("General.Max" + "XYZ".charAt(k)) - get("General.Min" + "XYZ".charAt(k));
    }
    Arrays.sort(extents);
    return extents;
  }

  /** All messages so far, each starting with its level, as in {@code Error: }. */
  List<String> log() {
    Output out = new Output();
    call("gmshLoggerGet", out);
    List<String> lines = new ArrayList<>();
    for (long i = 0; i < out.size(); i++) {
      Pointer line = out.array.getValue().getPointer(i * Native.POINTER_SIZE);
      lines.add(line.getString(0, "UTF-8"));
      free(line);
    }
    free(out.array.getValue());
    return lines;
  }

  private void free(Pointer pointer) {
    library.getFunction("gmshFree").invokeVoid(new Object[] {pointer});
  }
}
