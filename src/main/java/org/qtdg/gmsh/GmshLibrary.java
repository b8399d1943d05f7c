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
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.qtdg.base.InstallationException;

/**
 * The few calls of Gmsh's C API that meshing needs, all of which are the same from Gmsh 4.8 to 4.15
 * but for {@code gmshInitialize}. Gmsh may end the process, so this belongs in a child JVM.
 */
public final class GmshLibrary {
  private final NativeLibrary library;

  /** An array that Gmsh returns through two arguments. It is read once, which frees it. */
  private final class Output {
    final PointerByReference array = new PointerByReference();
    final Memory length = new Memory(Native.SIZE_T_SIZE);

    int size() {
      return Native.SIZE_T_SIZE == 8 ? (int) length.getLong(0) : length.getInt(0);
    }

    int[] integers() {
      int[] values = size() == 0 ? new int[0] : array.getValue().getIntArray(0, size());
      free(array.getValue());
      return values;
    }

    double[] doubles() {
      double[] values = array.getValue().getDoubleArray(0, size());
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
    // Gmsh 4.9 added both this symbol and the argument "run".
    if (has("gmshViewOptionSetNumber")) {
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
    Output boundary = new Output();
    call("gmshModelGetBoundary", new int[] {3, volume}, 2L, boundary, 0, 0, 0);
    Set<Integer> surfaces = tags(2, boundary.integers());
    surfaces.addAll(tags(2, integers("gmshModelMeshGetEmbedded", List.of(3, volume), List.of())));
    return surfaces;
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
