package org.qtdg.output;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.qtdg.base.Text;

/** Recognises result files by content, for those that no manifest lists, such as 0.1.0's. */
final class ResultRecognizer {
  /** How the files begin, by extension. */
  private static final Map<String, String> OPENINGS =
      Map.of(
          "vtu",
              "<\\?xml[^>]*>\n<VTKFile [^>]*>\n<UnstructuredGrid>\n(<FieldData>.*</FieldData>\n)?<Piece [^>]*>\n<PointData Scalars=\"u\" Vectors=\"flux\">",
          "pvtu",
              "<\\?xml[^>]*>\n<VTKFile [^>]*>\n<PUnstructuredGrid [^>]*>\n<PPointData Scalars=\"u\" Vectors=\"flux\">",
          "pvd",
              "<\\?xml[^>]*>\n<VTKFile [^>]*>\n<Collection>\n<DataSet timestep=\"[^\"]*\" part=\"0\" file=\"[^\"]*"
                  + SeriesNames.SUFFIX,
          "pos",
              "Merge \".*-rank0\\.pos\";\nView\\[PostProcessing\\.NbViews - \\d+]\\.RangeType = 2;",
          "csv",
              "distance,x,y,z,u,flux_x,flux_y,flux_z|space,scheme,degree,h,cells,unknowns,seconds,|time,.*,mean,integral,min,max,",
          "svg",
              "<svg xmlns='[^']*' viewBox='[^']*' width='\\d+'( height='\\d+')? font-family='sans-serif' font-size='12'>",
          "html",
              "(?s)<!DOCTYPE html>\n<html lang='en'>\n.*(name='generator' content='qtdg|\nh2 \\{ font-size: 1.15em; margin-top: 1.8em })");

  private static final List<String> SUMMARY_KEYS =
      List.of("format", "dimension", "cells", "unknowns", "degree", "space", "scheme", "seconds");

  /** The bytes read from each end of a file, which is enough for the patterns above. */
  private static final int END = 2048;

  /** Allows for coarse file times, and for moving the files into place. */
  private static final double SLACK_SECONDS = 5;

  private ResultRecognizer() {}

  static boolean isResult(Path file) {
    String extension = Text.extension(file);
    if (extension.equals("json")) {
      return summaryKeys(file).containsAll(SUMMARY_KEYS);
    }
    String opening = OPENINGS.get(extension);
    return (opening != null && Pattern.compile(opening).matcher(end(file, false)).lookingAt())
        || (extension.equals("pos")
            && end(file, true).contains("\nView[PostProcessing.NbViews - 1].Group = \"qtdg"));
  }

  /** Whether the content cannot show who wrote the file, as for a PNG or a plugin's format. */
  static boolean isOpaque(Path file) {
    String extension = Text.extension(file);
    return !OPENINGS.containsKey(extension)
        && !extension.equals("json")
        && !extension.equals("msh");
  }

  static boolean isSolvedSummary(Path file) {
    return isResult(file) && summaryKeys(file).contains("solver");
  }

  /** Whether a mesh is binary MSH 4.1, as qtdg's is, and dates from the run of this summary. */
  static boolean isMeshOf(Path summary, Path mesh) {
    if (!end(mesh, false).startsWith("$MeshFormat\n4.1 1 8\n") || !isResult(summary)) {
      return false;
    }
    Matcher total =
        Pattern.compile("\"total\" : (\\d+\\.\\d+(E-?\\d+)?)").matcher(Text.read(summary));
    double age = (summary.toFile().lastModified() - mesh.toFile().lastModified()) / 1e3;
    return total.find()
        && age > -SLACK_SECONDS
        && age < Double.parseDouble(total.group(1)) + SLACK_SECONDS;
  }

  private static Set<String> summaryKeys(Path file) {
    if (!Files.isRegularFile(file)) {
      return Set.of();
    }
    Set<String> keys = new HashSet<>();
    try (JsonParser json = new JsonFactory().createParser(file.toFile())) {
      json.nextToken();
      while (json.nextToken() == JsonToken.FIELD_NAME) {
        keys.add(json.currentName());
        json.nextToken();
        json.skipChildren();
      }
      return keys;
    } catch (IOException notJson) {
      return Set.of();
    }
  }

  /** The first or last bytes of a file as text, or nothing if it cannot be read. */
  private static String end(Path file, boolean last) {
    if (!Files.isRegularFile(file)) {
      return "";
    }
    try (RandomAccessFile in = new RandomAccessFile(file.toFile(), "r")) {
      byte[] bytes = new byte[(int) Math.min(END, in.length())];
      in.seek(last ? in.length() - bytes.length : 0);
      in.readFully(bytes);
      return new String(bytes, ISO_8859_1).replace("\r\n", "\n");
    } catch (IOException unreadable) {
      return "";
    }
  }
}
