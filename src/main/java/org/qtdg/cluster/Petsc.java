package org.qtdg.cluster;

import com.sun.jna.Library;
import com.sun.jna.NativeLibrary;
import com.sun.jna.Pointer;
import com.sun.jna.ptr.IntByReference;
import com.sun.jna.ptr.LongByReference;
import com.sun.jna.ptr.PointerByReference;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.qtdg.base.InstallationException;
import org.qtdg.base.SolverException;
import org.qtdg.linalg.dense.Dense;

/**
 * PETSc's C library, and the MPI that it is linked to. Handles are taken from PETSc, so any MPI
 * will do.
 */
final class Petsc implements AutoCloseable {
  /** Values of PetscDataType. */
  private static final int COMPLEX = 2;

  private static final int CHAR = 6;
  private static final int INT = 16;

  /** RTLD_LAZY and RTLD_GLOBAL: MPI's own plugins need its symbols. */
  private static final int OPEN_GLOBALLY = com.sun.jna.Platform.isMac() ? 0x9 : 0x101;

  /** RTLD_NOLOAD. */
  private static final int IF_LOADED = 0x4;

  private final NativeLibrary library;
  final Pointer world;
  final Pointer bytes;

  /** Loads and starts PETSc, and with it MPI. */
  Petsc() {
    library = load();
    requireMpi();
    requireSizes();
    startNoDaemon();
    // The JVM needs its own handlers of signals.
    call("PetscOptionsSetValue", Pointer.NULL, "-no_signal_handler", "1");
    call("PetscInitializeNoArguments");
    call("PetscPushErrorHandler", library.getFunction("PetscReturnErrorHandler"), Pointer.NULL);
    world = library.getGlobalVariableAddress("PETSC_COMM_WORLD").getPointer(0);
    bytes = create("PetscDataTypeToMPIDataType", CHAR);
  }

  private static NativeLibrary load() {
    // A process holds only one OpenBLAS, and PETSc may bring its own. Ours has LAPACKE, so it is
    // loaded first. It is made global, since the system's wrappers would otherwise crash.
    Dense.library();
    if (com.sun.jna.Platform.isLinux()) {
      NativeLibrary.getProcess()
          .getFunction("dlopen")
          .invokePointer(new Object[] {"libopenblas.so.0", OPEN_GLOBALLY | IF_LOADED});
    }
    String given = System.getenv("QTDG_PETSC_LIBRARY");
    String cause = "";
    for (String name : given != null ? List.of(given) : List.of("petsc_real", "petsc")) {
      try {
        return NativeLibrary.getInstance(name, Map.of(Library.OPTION_OPEN_FLAGS, OPEN_GLOBALLY));
      } catch (UnsatisfiedLinkError absent) {
        cause =
            cause.isEmpty()
                ? String.valueOf(absent.getMessage()).lines().skip(1).findFirst().orElse(name)
                : cause;
      }
    }
    throw new InstallationException(
        "solver.kind = \"petsc\" needs PETSc, which cannot be loaded ("
            + cause
            + "). Install it (Debian and Ubuntu: apt install libpetsc-real-dev openmpi-bin), or set QTDG_PETSC_LIBRARY to the path of libpetsc.so.");
  }

  /**
   * Without mpiexec, Open MPI 4 forks a daemon that only a program which spawns more ranks needs.
   * After that fork OpenBLAS loses track of its buffers.
   */
  private static void startNoDaemon() {
    if (!com.sun.jna.Platform.isWindows()) {
      NativeLibrary.getProcess()
          .getFunction("setenv")
          .invokeInt(new Object[] {"OMPI_MCA_ess_singleton_isolated", "1", 0});
    }
  }

  /** Whether this PETSc is of the version 3.{@code minor} or later. */
  boolean isAtLeast(int minor) {
    IntByReference ownMajor = new IntByReference();
    IntByReference ownMinor = new IntByReference();
    call("PetscGetVersionNumber", ownMajor, ownMinor, Pointer.NULL, Pointer.NULL);
    return ownMajor.getValue() > 3 || ownMinor.getValue() >= minor;
  }

  /** Refuses a PETSc built without MPI, whose stubs for it have other names. */
  private void requireMpi() {
    try {
      library.getFunction("MPI_Comm_dup");
    } catch (UnsatisfiedLinkError absent) {
      throw new InstallationException(
          library.getName()
              + " is a PETSc built without MPI. Set QTDG_PETSC_LIBRARY to one with it (Debian and Ubuntu: libpetsc-real-dev), or choose another solver.kind.");
    }
  }

  /** Refuses a PETSc whose scalars and indices are not double and int, which it would misread. */
  private void requireSizes() {
    IntByReference scalar = new IntByReference();
    call("PetscDataTypeFromString", "scalar", scalar, new IntByReference());
    long scalarBytes = sizeOf(scalar.getValue());
    if (scalar.getValue() == COMPLEX
        || scalarBytes != Double.BYTES
        || sizeOf(INT) != Integer.BYTES) {
      throw new InstallationException(
          "this PETSc has %s scalars of %s bytes and indices of %s, but qtdg needs real scalars of 8 bytes and indices of 4. Set QTDG_PETSC_LIBRARY to such a build (Debian and Ubuntu: libpetsc-real-dev)."
              .formatted(
                  scalar.getValue() == COMPLEX ? "complex" : "real", scalarBytes, sizeOf(INT)));
    }
  }

  private long sizeOf(int type) {
    LongByReference size = new LongByReference();
    call("PetscDataTypeGetSize", type, size);
    return size.getValue();
  }

  /** Calls a function that returns an error code. */
  void call(String function, @Nullable Object... arguments) {
    int code = library.getFunction(function).invokeInt(arguments);
    if (code != 0) {
      PointerByReference general = new PointerByReference();
      PointerByReference specific = new PointerByReference();
      library.getFunction("PetscErrorMessage").invokeInt(new Object[] {code, general, specific});
      String text =
          Stream.of(general.getValue(), specific.getValue())
              .filter(Objects::nonNull)
              .map(pointer -> pointer.getString(0).strip())
              .filter(part -> !part.isEmpty())
              .collect(Collectors.joining(": "));
      throw new SolverException(
          "PETSc failed in %s (%s). Check solver.petsc_options, and the memory of each rank."
              .formatted(function, text));
    }
  }

  /** Calls a function that returns a handle in a further, last argument. */
  Pointer create(String function, @Nullable Object... arguments) {
    PointerByReference handle = new PointerByReference();
    call(function, append(arguments, handle));
    return handle.getValue();
  }

  /** Calls a function that returns an int in a further, last argument. */
  int integer(String function, @Nullable Object... arguments) {
    IntByReference value = new IntByReference();
    call(function, append(arguments, value));
    return value.getValue();
  }

  private static @Nullable Object[] append(@Nullable Object[] arguments, Object last) {
    @Nullable Object[] all = Arrays.copyOf(arguments, arguments.length + 1);
    all[arguments.length] = last;
    return all;
  }

  /** Frees an object of a class, such as {@code Mat}. */
  void destroy(String type, Pointer object) {
    call(type + "Destroy", new PointerByReference(object));
  }

  @Override
  public void close() {
    call("PetscFinalize");
  }
}
