package org.qtdg.output.formats;

import java.nio.file.Files;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.qtdg.base.Ranks;
import org.qtdg.base.Text;
import org.qtdg.base.Workers;
import org.qtdg.outcome.Outcome;
import org.qtdg.output.ResultFolder;
import org.qtdg.post.Statistics;

/** Writes a result as one file for each MPI rank, plus an index file that opens them all. */
public final class PartitionedOutput {
  /** The formats that have an index file. */
  public static final List<String> FORMATS = List.of("pos", "vtu");

  private PartitionedOutput() {}

  /** The name of each rank's piece, and then that of the index. */
  public static List<String> names(String format, String name, Ranks ranks) {
    // A Gmsh string cannot hold quotes, backslashes or control characters.
    String stem = name.replaceAll("[\"\\\\\\p{Cntrl}]", "_");
    return Stream.concat(
            IntStream.range(0, ranks.size()).mapToObj(rank -> stem + "-rank" + rank + "." + format),
            Stream.of(name + (format.equals("pos") ? ".pos" : ".pvtu")))
        .toList();
  }

  /** Adds this rank's piece in a format; the first rank also adds the index. */
  public static void add(
      String format, Outcome outcome, Ranks ranks, ResultFolder folder, Workers workers) {
    List<String> names = names(format, outcome.name(), ranks);
    List<String> pieces = names.subList(0, ranks.size());
    boolean pos = format.equals("pos");
    folder.add(
        pieces.get(ranks.rank()),
        pos
            ? file -> PosFile.write(outcome, file, workers)
            : file -> VtuFile.write(outcome, file, workers));
    if (ranks.rank() == 0) {
      folder.add(
          names.get(ranks.size()),
          file -> Files.writeString(file, pos ? script(outcome, pieces) : pvtu(outcome, pieces)));
    }
  }

  /** A Gmsh script that merges the pieces, and gives their views of u one colour scale. */
  private static String script(Outcome outcome, List<String> pieces) {
    Statistics range = outcome.solved().measurements().domain();
    String view =
        "View[PostProcessing.NbViews - "
            + (PointField.of(outcome.solved().solution()).size() + CellField.of(outcome).size())
            + "].";
    StringBuilder script = new StringBuilder();
    for (String piece : pieces) {
      script.append("Merge \"").append(piece).append("\";\n");
      Stream.of(
              "RangeType = 2",
              "CustomMin = " + range.min(),
              "CustomMax = " + range.max(),
              "SaturateValues = 1",
              "ShowScale = " + (piece.equals(pieces.get(0)) ? 1 : 0))
          .forEach(option -> script.append(view).append(option).append(";\n"));
    }
    return script.toString();
  }

  private static String pvtu(Outcome outcome, List<String> pieces) {
    return VtuFile.opening("PUnstructuredGrid")
        + "<PUnstructuredGrid GhostLevel=\"0\">\n<PPointData Scalars=\"u\" Vectors=\"flux\">\n"
        + PointField.of(outcome.solved().solution()).stream()
            .map(field -> array(Text.label(field), "Float64", field.components))
            .collect(Collectors.joining())
        + "</PPointData>\n<PCellData>\n"
        + CellField.of(outcome).stream()
            .map(field -> array(field.name(), field.vtkType(), 1))
            .collect(Collectors.joining())
        + "</PCellData>\n<PPoints>\n"
        + array("Points", "Float64", 3)
        + "</PPoints>\n"
        + pieces.stream()
            .map(piece -> "<Piece Source=\"" + Text.markup(piece) + "\"/>\n")
            .collect(Collectors.joining())
        + "</PUnstructuredGrid>\n</VTKFile>\n";
  }

  private static String array(String name, String type, int components) {
    return "<PDataArray " + VtuFile.attributes(name, type, components) + "/>\n";
  }
}
