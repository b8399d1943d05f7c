package org.qtdg.output.picture;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.qtdg.base.ChildProcess;
import org.qtdg.base.InputException;
import org.qtdg.base.InstallationException;
import org.qtdg.base.Progress;
import org.qtdg.base.Text;

/**
 * A picture of a .vtu, drawn by VTK in a child JVM, since VTK ends its process when it finds no
 * display.
 *
 * @param contours how many contour lines to draw
 * @param slice for a 3D result: {@code x}, {@code y} or {@code z}, perhaps with {@code =position};
 *     or empty to choose one
 * @param title none if it is empty
 * @param label what the colours show
 * @param unit that of the field; empty if it is unknown
 * @param length the unit of the coordinates; likewise
 * @param groups the names in a {@link GroupsFile}, for a legend in place of the colour bar
 */
public record Rendering(
    Path result,
    String field,
    boolean edges,
    int contours,
    String slice,
    int width,
    Viewpoint viewpoint,
    String title,
    String label,
    String unit,
    String length,
    List<String> groups) {
  /** How a 3D part is seen. */
  public enum Viewpoint {
    FLAT,
    OUTSIDE,
    BEHIND
  }

  /** The worker's exit statuses for a failure whose message it has written to a file. */
  static final int BAD_INPUT = 12;

  static final int NOT_INSTALLED = 11;

  public void write(Path png) throws IOException {
    requireVtu();
    Path message = png.resolveSibling("message");
    ProcessBuilder worker =
        ChildProcess.java(
            List.of("-XX:ErrorFile=" + png.resolveSibling("crash")),
            List.of(Vtk.jar()),
            RenderProcess.class,
            Stream.concat(
                    Stream.of(
                        result.toString(),
                        field,
                        "" + edges,
                        "" + contours,
                        slice,
                        "" + width,
                        png.toString(),
                        message.toString(),
                        viewpoint.name()),
                    // These are URL-encoded, since the locale may not be able to pass every
                    // character.
                    Stream.concat(Stream.of(title, label, unit, length), groups.stream())
                        .map(text -> java.net.URLEncoder.encode(Text.printable(text), UTF_8)))
                .toList());
    worker.redirectErrorStream(true).redirectOutput(png.resolveSibling("log").toFile());
    boolean x11 = System.getProperty("os.name").startsWith("Linux");
    int status =
        x11 && Objects.requireNonNullElse(System.getenv("DISPLAY"), "").isEmpty()
            ? -1
            : ChildProcess.run(worker, Progress.NONE);
    if (x11 && status != 0 && !Files.exists(message)) {
      worker.command().addAll(0, List.of("xvfb-run", "--auto-servernum"));
      try {
        status = ChildProcess.run(worker, Progress.NONE);
      } catch (IOException absent) {
        throw new InstallationException(
            "there is no display to draw on, and Xvfb cannot be started. Install it (Debian and Ubuntu: apt install xvfb xauth libgl1-mesa-dri).");
      }
    }
    if (Files.exists(message)) {
      throw status == BAD_INPUT
          ? new InputException(Text.read(message))
          : new InstallationException(Text.read(message));
    }
    if (status != 0 || !Files.exists(png)) {
      Stream<String> log = Text.read(png.resolveSibling("log")).lines();
      String said = log.filter(line -> !line.isBlank()).findFirst().orElse("it said nothing");
      throw new InstallationException(
          "VTK could not draw (exit status %s): %s. It needs a full Java runtime and OpenGL (Debian and Ubuntu: apt install default-jre xvfb xauth libgl1-mesa-dri)."
              .formatted(status, said));
    }
  }

  private void requireVtu() {
    try (InputStream in = Files.newInputStream(result)) {
      if (!new String(in.readNBytes(400), UTF_8).contains("UnstructuredGrid")) {
        throw new InputException(
            result + " is not a .vtu file. Give the one that 'qtdg solve' wrote.");
      }
    } catch (IOException e) {
      throw InputException.cannot("read", result, e);
    }
  }
}
