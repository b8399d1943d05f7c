package example;

import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import org.qtdg.api.Result;
import org.qtdg.api.ResultWriter;
import org.qtdg.base.Workers;

/** Adds the format {@code xyzu}: a line for the centre of each cell. */
public final class CentresWriter implements ResultWriter {
  @Override
  public String name() {
    return "xyzu";
  }

  @Override
  public String description() {
    return "x, y, z and u at the centre of each cell";
  }

  @Override
  public void write(Result result, Path file, Workers workers) throws IOException {
    try (Writer out = Files.newBufferedWriter(file)) {
      for (int cell = 0; cell < result.cells(); cell++) {
        double[] x = result.centre(cell);
        out.write(x[0] + " " + x[1] + " " + x[2] + " " + result.value(x) + "\n");
      }
    }
  }
}
