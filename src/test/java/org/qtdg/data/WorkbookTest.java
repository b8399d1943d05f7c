package org.qtdg.data;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.qtdg.base.InputException;
import org.qtdg.testing.Meshes;

/** Sheets, cells and limits of .xlsx files. */
class WorkbookTest {
  private static final String NAME = "transmissivity";

  private static void assertRefused(Path file, String key, String message) {
    assertThatThrownBy(() -> Entries.read(NAME, file, key))
        .isInstanceOf(InputException.class)
        .hasMessageContainingAll(".xlsx", message);
  }

  @Test
  void theSheetTheHiddenRowAndTheTotalAreNamed() {
    assertThat(Entries.read(NAME, Workbooks.SAVED).remarks())
        .containsExactly(
            "In boreholes.xlsx, the sheet 'Boreholes' is read.",
            "In boreholes.xlsx, 1 hidden row is read like the others.",
            "In boreholes.xlsx, 1 row is left out: row 14 is labelled 'Total'.");
  }

  @Test
  void aSheetIsChosenByItsName() {
    assertThat(Entries.read("f", Workbooks.SAVED, "sheet=notes").function()).isPresent();
    assertRefused(Workbooks.SAVED, "array=depth", "sheets 'Notes', 'Boreholes'. Choose one");
    assertRefused(Workbooks.SAVED, "sheet=Borehole", "Did you mean 'Boreholes'?");
  }

  @Test
  void aDateIsNoNumber() {
    assertThatThrownBy(() -> Entries.read(NAME, Workbooks.SAVED, "argument=drilled"))
        .hasMessageContaining("sheet 'Boreholes', row 5: '2024-03-01' is a date");
  }

  @Test
  void aStoredNumberIsNeverTakenForThousands() {
    Path file = Workbooks.with("<v>420</v>", "<v>1.200</v>");
    assertThat(Entries.at(Entries.read(NAME, file), 2042.5, 5038)[0]).isCloseTo(1.2, within(1e-9));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
      </f><v>420</v> | </f> | row 5: '=840/2' is a formula with no saved value
      <row r="6" | <row r="1000000000" | a sheet has at most 1048576 rows
      <c r="C6" | <c r="ZZZZZZ6" | beyond the last column
      """)
  void whatCannotBeReadIsRefused(String pattern, String replacement, String message) {
    assertRefused(Workbooks.with(pattern, replacement), "sheet=Boreholes", message);
  }

  @Test
  void aZeroThatStandsInForAFormulasValueIsRefused() {
    Map<String, String> parts = Workbooks.parts();
    parts.replaceAll(
        (name, text) ->
            text.replace("<v>420<", "<v>0<").replace("<calcPr ", "<calcPr fullCalcOnLoad=\"1\" "));
    assertRefused(Workbooks.of(parts), "", "row 5: '=840/2' is a formula with no saved value");
  }

  @Test
  void aFileThatUnpacksPastTheLimitIsRefused() {
    assertRefused(
        Workbooks.with("</sst>", " ".repeat(11_000_000) + "</sst>"), "", "unpacks to over 10 MB");
    assertRefused(Meshes.file("text.xlsx", "x,k\n0,1\n1,2\n"), "", "is no workbook");
  }

  @Property(seed = "7", tries = 150)
  void anAlteredWorkbookGivesDataOrOurOwnError(@ForAll long seed) {
    Random random = new Random(seed);
    Map<String, String> parts = Workbooks.parts();
    String part =
        random.nextBoolean()
            ? Workbooks.SHEET
            : List.copyOf(parts.keySet()).get(random.nextInt(parts.size()));
    parts.computeIfPresent(part, (name, text) -> Entries.altered(text, random));
    assertThat(Entries.refusal(NAME, Workbooks.of(parts))).contains("book.xlsx");
  }
}
