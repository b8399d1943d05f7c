package org.qtdg.data;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.qtdg.base.InputException;
import org.qtdg.testing.Meshes;

/** ESRI rasters. The centres of this one have the values x + 10 y. */
class RasterTest {
  private static final String RASTER =
      """
      ncols 3
      nrows 2
      xllcorner 10
      yllcorner 0
      cellsize 2
      NODATA_value -9999
      41 43 45
      21 23 25
      """;

  private static DataFile read(String pattern, String replacement) {
    return Entries.read("k", Meshes.file("k.asc", RASTER.replaceAll(pattern, replacement)));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      ncols | NCOLS
      (?s)xllcorner.*yllcorner 0 | 'xllcenter 11\nyllcenter 1'
      cellsize 2 | 'dx 2,0\ndy 2'
      43 | '\n43'
      -9999 | -1.7976931348623157e+308
      """)
  void valuesAreBilinearBetweenCentresAndReachTheEdge(String pattern, String replacement) {
    DataFile file = read(pattern, replacement);
    assertThat(Entries.at(file, 12.5, 1.5)).containsExactly(new double[] {27.5}, within(1e-12));
    assertThat(Entries.at(file, 16, 4)).containsExactly(new double[] {45}, within(1e-12));
    assertThat(Entries.at(file, 12, 0)).containsExactly(new double[] {22}, within(1e-12));
    assertThat(Entries.at(file, 17, 2)).isEmpty();
  }

  @Test
  void aCellWithNoDataIsAGapAndItsNeighboursAreWhole() {
    DataFile file = read("43", "-9999");
    assertThat(Entries.at(file, 13, 3)).isEmpty();
    assertThat(Entries.at(file, 11.9, 3.5)).containsExactly(new double[] {41}, within(1e-12));
    assertThat(Entries.at(file, 13, 1.9)).containsExactly(new double[] {23}, within(1e-12));
    assertThat(file.warnings()).isEmpty();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      nrows 2 | nrows 1000000000 | too short for 1000000000 rows
      nrows 2 | nrows 3 | has 6 values for 3 rows of 3
      43 45 | 45 | line 7: there are 2 values for 3 columns
      23 | 2x | line 8: '2x' is not a number
      yllcorner 0 | '' | no number for yllcorner
      cellsize 2 | cellsize 0 | cellsize must be positive
      cellsize | size | line 5: 'size 2' does not belong
      [24][135] | -9999 | has no cell with
      """)
  void whatCannotBeReadIsRefused(String pattern, String replacement, String message) {
    assertThatThrownBy(() -> read(pattern, replacement))
        .isInstanceOf(InputException.class)
        .hasMessageContainingAll("k.asc", message);
  }

  @Property(seed = "7", tries = 300)
  void anAlteredRasterGivesDataOrOurOwnError(@ForAll long seed) {
    assertThat(
            Entries.refusal("k", Meshes.file("k.asc", Entries.altered(RASTER, new Random(seed)))))
        .contains("k.asc");
  }
}
