package org.qtdg.output.picture;

import static java.util.Objects.requireNonNull;

import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.qtdg.base.InstallationException;

/**
 * A VTK object, called by reflection, since no Maven artifact has VTK's Java wrappers with their
 * native libraries and the build must work without them. Their {@link #jar} must be on the class
 * path.
 */
public final class Vtk {
  private static final String ADVICE =
      "Install them (Debian and Ubuntu: apt install libvtk9-java), or set QTDG_VTK_JAR to vtk.jar and QTDG_VTK_LIBRARIES to the folder of libvtkCommonCoreJava.";

  private final Object target;

  private Vtk(Object target) {
    this.target = target;
  }

  static Path jar() {
    Path jar =
        Path.of(
            Objects.requireNonNullElse(System.getenv("QTDG_VTK_JAR"), "/usr/share/java/vtk9.jar"));
    if (!Files.isRegularFile(jar)) {
      throw new InstallationException(
          "VTK's Java wrappers are needed, but " + jar + " does not exist. " + ADVICE);
    }
    return jar;
  }

  /** Loads the natives of these modules, such as {@code IOXML}. All of VTK would take seconds. */
  public static void load(String... modules) {
    try {

      for (String module : modules) {
        System.load(libraries().resolve(System.mapLibraryName("vtk" + module + "Java")).toString());
      }
    } catch (UnsatisfiedLinkError e) {
      throw new InstallationException(
          "VTK's Java wrappers cannot be loaded: " + e.getMessage() + ". " + ADVICE);
    }
  }

  private static Path libraries() {
    String given = System.getenv("QTDG_VTK_LIBRARIES");
    String machine = System.getProperty("os.arch").replace("amd64", "x86_64");
    return Path.of(
        given != null ? given : "/usr/lib/" + machine + "-linux-gnu/java/vtk-Linux-" + machine);
  }

  /** A new object of the class {@code vtk.vtkNAME}. */
  public static Vtk create(String name) {
    try {
      return new Vtk(Class.forName("vtk.vtk" + name).getConstructor().newInstance());
    } catch (ReflectiveOperationException e) {
      throw new InstallationException("this VTK lacks vtk" + name + ". " + ADVICE);
    }
  }

  /** Calls a method for its effect, and returns this object. */
  public Vtk set(String method, Object... arguments) {
    invoke(method, arguments);
    return this;
  }

  /** Calls a method that returns an object of VTK. */
  public Vtk get(String method, Object... arguments) {
    return new Vtk(requireNonNull(invoke(method, arguments), method));
  }

  boolean has(String method, Object... arguments) {
    return invoke(method, arguments) != null;
  }

  public double number(String method, Object... arguments) {
    return ((Number) requireNonNull(invoke(method, arguments))).doubleValue();
  }

  String text(String method, Object... arguments) {
    return String.valueOf(invoke(method, arguments));
  }

  public double[] numbers(String method, Object... arguments) {
    return (double[]) requireNonNull(invoke(method, arguments));
  }

  <T> T array(String method, Class<T> type) {
    return type.cast(requireNonNull(invoke(method)));
  }

  /** A new filter that takes the output of this one. */
  public Vtk into(String filter) {
    return create(filter).set("SetInputConnection", get("GetOutputPort"));
  }

  private @Nullable Object invoke(String name, Object... arguments) {
    Object[] plain =
        Arrays.stream(arguments)
            .map(argument -> argument instanceof Vtk vtk ? vtk.target : argument)
            .toArray();
    for (Method candidate : target.getClass().getMethods()) {
      if (candidate.getName().equals(name) && candidate.getParameterCount() == plain.length) {
        try {
          return candidate.invoke(target, plain);
        } catch (IllegalArgumentException otherOverload) {
          // The arguments may fit a later one.
        } catch (IllegalAccessException | InvocationTargetException e) {
          throw new IllegalStateException(name + " failed", e);
        }
      }
    }
    String method = target.getClass().getSimpleName() + "." + name;
    throw new InstallationException("this VTK has no fitting " + method + ". " + ADVICE);
  }
}
