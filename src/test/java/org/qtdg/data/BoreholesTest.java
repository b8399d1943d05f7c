package org.qtdg.data;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.BiFunction;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.qtdg.base.Text;
import org.qtdg.casefile.Keys;
import org.qtdg.outcome.Outcome;
import org.qtdg.testing.Cases;
import org.qtdg.testing.Meshes;

/** The table of the sample site, saved in each way that people do, gives the same field. */
class BoreholesTest {
  private static final String CLEAN = Text.read(Path.of("samples/boreholes.csv"));
  private static final List<String> ROWS = CLEAN.lines().skip(1).toList();
  private static final String BODY = String.join("\n", ROWS) + "\n";
  private static final String NAMES = "borehole,x,y,transmissivity\n";

  /** The rows, each changed by a function of its index and its text. */
  private static String rows(BiFunction<Integer, String, String> change) {
    return IntStream.range(0, ROWS.size())
        .mapToObj(i -> change.apply(i, ROWS.get(i)) + "\n")
        .collect(Collectors.joining());
  }

  /** The table with another separator, and its numbers in a format. */
  private static String numbers(String separator, Locale locale, String format) {
    return NAMES.replace(",", separator)
        + Pattern.compile(",([\\d.]+)")
            .matcher(BODY)
            .replaceAll(
                cell -> separator + String.format(locale, format, Double.valueOf(cell.group(1))));
  }

  static Stream<Arguments> ways() {
    return Stream.of(
        arguments(
            "titles", "Site 7, north field\nExported,2024,12\n\n" + CLEAN + "\nSource: survey\n"),
        arguments("units", NAMES + ",m,m,m²/d\n" + BODY),
        arguments("groups", ",Position,,Aquifer\n" + NAMES + "-,[m],[m],[m2/d]\n" + BODY),
        arguments("merged", "borehole,Position,,transmissivity\n,x,y,\n" + BODY),
        arguments(
            "units after commas", "Borehole,\"X, m\",\"Y, m\",\"Transmissivity, m2/d\"\n" + BODY),
        arguments("the same, unquoted", "Borehole,X, m,Y, m,Transmissivity, m2/d\n" + BODY),
        arguments("map names", "Borehole,Easting,Northing,T\n" + BODY),
        arguments("units as suffixes", "id,x_m,y_m,value\n" + BODY),
        arguments("pandas", "," + NAMES + rows((i, row) -> 2 * i + "," + row)),
        arguments(
            "R",
            "\"\",\"borehole\",\"x\",\"y\",\"T\"\n"
                + rows((i, row) -> "\"" + (i + 1) + "\"," + row)),
        arguments(
            "R, twice",
            "\"X\",\"borehole\",\"x\",\"y\",\"T\"\n" + rows((i, row) -> (i + 1) + "," + row)),
        arguments(
            "R's table",
            "\"x\" \"y\" \"T\"\n" + BODY.replaceAll("BH\\d", "\"$0\"").replace(',', ' ')),
        arguments("numbered", "#,x,y,T\n" + BODY.replace("BH", "")),
        arguments("numpy", "# x, y, T\n" + BODY.replaceAll("BH\\d,", "").replace(',', ' ')),
        arguments("total", CLEAN + "Total,20640.5,46795,6990.75\nAverage,2293.4,5199.4,776.75\n"),
        arguments("total with no label", CLEAN + ",20640.5,46795,6990.75\n"),
        arguments(
            "pages",
            CLEAN.replace("BH5", "\n" + CLEAN.lines().findFirst().orElseThrow() + "\nBH5")),
        arguments("a row twice", CLEAN + ROWS.get(3)),
        arguments("offset", ",,,,\n" + CLEAN.replaceAll("(?m)^.+$", ",$0,") + ",,,,,\n"),
        arguments(
            "labels",
            CLEAN
                .replace("BH2", "\"BH2,\nredrilled\"")
                .replace("BH4", "6\" pipe")
                .replace("BH6", "\"#6 \"\"deep\"\"\"")),
        arguments("a quoted word", "\"North\" field\n" + CLEAN),
        arguments("all quoted", CLEAN.replaceAll("[^,\n]+", "\"$0\"").replace(",", ", ")),
        arguments("old Mac", CLEAN.replace('\n', '\r')),
        arguments(
            "Markdown",
            (NAMES + "---,---,---,---\n" + BODY)
                .replace(",", " | ")
                .replaceAll("(?m)^.+$", "| $0 |")),
        arguments("decimal commas", "sep=;\n" + numbers(";", Locale.GERMANY, "%.3f")),
        arguments("quoted decimal commas", numbers(",", Locale.GERMANY, "\"%.2f\"")),
        arguments("thousands", numbers(",", Locale.US, "\"%,.2f\"").replace(".00\"", "\"")),
        arguments("German thousands", numbers(";", Locale.GERMANY, "%,.2f").replace(",00", "")),
        arguments("French thousands", numbers("\t", Locale.FRANCE, "%,.2f")),
        arguments("Fortran", numbers(" ", Locale.ROOT, "%15.7E").replace('E', 'D')));
  }

  private static void assertSameField(Path file) {
    DataFile data = Entries.read("transmissivity", file);
    List<Double> values = new ArrayList<>();
    for (String row : ROWS) {
      double[] cells =
          Arrays.stream(row.split(",", -1)).skip(1).mapToDouble(Double::parseDouble).toArray();
      assertThat(Entries.at(data, cells[0], cells[1]))
          .as(row)
          .containsExactly(new double[] {cells[2]}, within(1e-6));
      values.add(cells[2]);
    }
    assertThat(Arrays.stream(data.field().orElseThrow().view.values()).boxed().toList())
        .isEqualTo(values);
    assertThat(data.warnings()).isEmpty();
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource("ways")
  void eachWayGivesTheSameField(String way, String text) {
    assertSameField(Meshes.file(way.replaceAll("\\W", "") + ".csv", text.getBytes(UTF_8)));
  }

  @ParameterizedTest
  @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE", "windows-1252", "Shift_JIS"})
  void eachEncodingGivesTheSameField(String charset) {
    String text =
        (charset.startsWith("UTF") ? "\uFEFF" : "")
            + CLEAN.replace("BH", "Forêt 5° ").replace("\n", "\r\n");
    assertSameField(Meshes.file("encoded.csv", text.getBytes(Charset.forName(charset))));
  }

  @Test
  void aWorkbookGivesTheSameResult() {
    assertSameField(Workbooks.SAVED);
    String degree = "method.degree=1";
    Outcome saved =
        Cases.sample(
            "site",
            degree,
            "output.formats=[]",
            "data.transmissivity.file=" + Keys.string(Workbooks.SAVED.toAbsolutePath().toString()));
    assertThat(Cases.probe(saved, "house"))
        .isEqualTo(Cases.probe(Cases.sample("site", degree, "output.formats=[]"), "house"));
    assertThat(saved.remarks()).anyMatch(remark -> remark.contains("'Total'"));
  }
}
