package org.qtdg.data;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.qtdg.base.InputException;
import org.qtdg.expr.Expr;
import org.qtdg.testing.Cases;
import org.qtdg.testing.Meshes;

/** What the columns and the cells of a table mean. A slash between spaces ends a line. */
class TableTest {
  private static DataFile read(String text, String keys) {
    return Entries.read(
        "k", Meshes.file("k.csv", text.replace(" / ", "\n").getBytes(UTF_8)), keys.split("&", -1));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
      T,k / 20,54 / 400,40 / 1000,27 | ``
      k,T / 54,20 / 40,400 / 27,1000 | ``
      20 54 / 400 40 / 1.0D+03 0.27d2 | ``
      T,k / 20,54 / 400,40 / "1,000",27 | ``
      T;k / 20;54 / 400;40 / 1.000;27 | ``
      T;k / 20;54 / 400;40 / 1'000;27 | ``
      T,rho,k / K,kg/m3,W/mK / 20,78,54 / 400,77,40 / 1000,76,27 | array=k
      T,nu,mu,k / K,1,1,W/mK / 20,7,1,54 / 400,7,1,40 / 1000,7,1,27 | array=k
      T,rho,k / Rankine,slug,BTU / 20,78,54 / 400,77,40 / 1000,76,27 | array=k
      k,rho,T / 54,78,20 / 40,77,400 / 27,76,1000 | argument=T
      ,T,k / 0,20,54 / 1,400,40 / 2,1000,27 | ``
      ,Unnamed: 0,T,k / 2,5,20,54 / 0,7,400,40 / 1,9,1000,27 | array=k
      ,k / 20,54 / 400,40 / 1000,27 | ``
      "","T","k" / "1",20,54 / "2",400,40 / "3",1000,27 | array=k
      "T" "k" / "4" 20 54 / "7" 400 40 / "9" 1000 27 | array=k
      T k / 1 20 54 / 2 400 40 / 3 1000 27 | ``
      No.,T,k / 11,20,54 / 12,400,40 / 13,1000,27 | array=k
      Steel,2024,12 / T,k / 20,54 / 400,40 / 1000,27 / Mean,40.3 | ``
      T,k (dry),k (wet) / 20,1,54 / 400,1,40 / 1000,1,27 | array=k (wet)
      T (K)  k (W/(m K)) / 20 54 # measured / 400 40 / 1000 27 | array=k
      """)
  void aFunctionIsOfTheRightColumn(String text, String keys) {
    LookupTable function = read(text, keys).function().orElseThrow();
    assertThat(function.of(Expr.constant(210)).value()).isCloseTo(47, within(1e-12));
    assertThat(function.of(Expr.constant(700)).value()).isCloseTo(33.5, within(1e-12));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
      x,k / 0,0.5 / 1,1.125 | 1.125
      x,k / 0,900 / 1,1.200 | 1.2
      x;k / 0;1 / 1;1,125 / 2;2 | 1.125
      x;k / 0;900 / 0,5;900 / 1;1,200 | 1.2
      x;k / 0;900 / 0,5;900 / 1;1.125 | 1125
      x,k / 0,900 / 1,"1,125" | 1125
      x,k / 0,"2,500.5" / 1,"1,125" | 1125
      x,k / 0,"0,5" / 1,"1,125" | 1.125
      x,k / 0,2000 / 1,"1,125" | 1.125
      x;k / 0;1 / 1;-1.234.567,5 | -1234567.5
      x k / 0 1 / 1 0.12500-100 | 1.25e-101
      x k / 0,0 100,5 / 1,0 200,5 | 200.5
      x,k / 0,1 / 1,−２.５ | -2.5
      x,k,method / 0,1,max / 0.5,1,pump / 1,2,max | 2
      name,x,rate / 1a,0,1 / 2a,1,2 | 2
      kind,x,k / mean,0,1 / mean,1,2 | 2
      x,k,note / 0,1 / 1,2 / 2,3,late | 2
      x,y,k,2023,2024 / 0,0,1,5,6 / 1,0,2,7,8 | 2
      x,k,note / 0,1,dry / 1,2,total depth 9 m | 2
      x [m],k (m/d) / 0 m,1 m/d / 1 m,2.5m/d | 2.5
      """)
  void aCellHasTheValueThatItsTableShows(String text, double value) {
    assertThat(Entries.at(read(text, ""), 1)[0] / value).isCloseTo(1, within(1e-12));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
      x,y,U_1,U_2 | 5 7 0
      x,y,U:0,U:1 | 5 7 0
      x,y,U(1),U(2) | 5 7 0
      x,y,k1,k2 | 5 7 0
      x,y,U_1,U_3 | 5 0 7
      x,z,U_1,U_2 | 5 0 7
      Points:0,Points:1,U:1,U:2 | 0 5 7
      coordinates_1,coordinates_2,U_1,U_2 | 5 7 0
      X (m),Y (m),Velocity[j] (m/s),Velocity[i] (m/s) | 7 5 0
      x-coordinate,y-coordinate,x-velocity,y-velocity | 5 7 0
      X [ m ],Y [ m ],Velocity u [ m s^-1 ],Velocity w [ m s^-1 ] | 5 0 7
      x,y,U, / ,,x,y | 5 7 0
      """)
  void componentsLieAlongTheirAxes(String heading, String vector) {
    DataFile file = read(heading + " / 0,0,5,7 / 1,0,5,7 / 0,1,5,7", "");
    assertThat(Entries.at(file, 0, 0))
        .containsExactly(
            Arrays.stream(vector.split(" ", -1)).mapToDouble(Double::parseDouble).toArray(),
            within(1e-12));
  }

  @ParameterizedTest
  @CsvSource({"k.xyz, '', ''", "k.csv, 'x y z', ''", "k.csv, 'X Y Z', array=Z"})
  void zIsAHeightIfThereIsNoOtherValue(String name, String heading, String key) {
    DataFile file =
        Entries.read("top", Meshes.file(name, heading + "\n0 0 10\n1 0 11\n0 1 12\n1 1 19\n"), key);
    assertThat(Entries.at(file, 0.5, 0.5)[0]).isCloseTo(13, within(1e-12));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
      x k p / 0 1 9 / 0.5 9 / 1 3 9 | 1 row is left out: line 3 has 2 cells for 3 columns.
      x,k,p / 0,1,9 / 0.5,9 / 1,3,9 | line 3 has 2 cells for 3 columns
      x k p note / 0 1 9 a / 0.5 9 b / 1 3 9 c | line 3 has 3 cells for 4 columns
      id,x,k / a,0,1 / #2,0.5,9 / b,0.6, / c,1,3 | 2 rows are left out: line 3 starts with #, line 4 has no value for 'k'.
      id,x,k / a,0,1 / Subtotal,0.5,9 / c,1,3 / Mean:,0.5,7 | line 3 is labelled 'Subtotal', line 5 is labelled 'Mean:'
      k,x,rate / a,0,1 / b,1,3 | the column 'k' has no numbers, so 'rate' is read
      x,k / 0,1 / 1,3 / Total,4 | line 4 is labelled 'Total'
      id,x,k / a,0,1 / b,1,3 / c,2,5 / d,3,5 / Razem,6,14 | line 6 is the sum of the others
      x,k / 0,1 / 0.5,1.5 / 1,3 / 0.5,2.5 | 1 point has several values, of which the mean is taken. They differ by up to 1, at (0.5, 0, 0).
      """)
  void whatIsLeftOutIsSaid(String text, String remark) {
    DataFile file = read(text, "");
    assertThat(Entries.at(file, 0.5)[0]).isCloseTo(2, within(1e-12));
    assertThat(file.remarks()).singleElement().asString().contains(remark);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
      x,k / 0,1 / 1,"1,125" / 2,2 | `` | line 3: '1,125' may be 1.125 or 1125
      x,k / 0,0.5 / 1,"1,200" / 2,2.5 | `` | line 3: '1,200' may be
      x;k / 0,5;1.125 / 1,5;2.375 | `` | line 2: '1.125' may be
      x;k / 0;0.5 / 1;1,5 | `` | a point in line 2 and a comma in line 3
      x,k / 0m,1W / 1,2 / 2,3 | `` | line 2: '0m' is not a number
      x,k / 0,1 / 1,10² | `` | line 3: '10²' is not a number
      x,a,depth / 0,1 m/d,5 / 1,2 m/d,6 | `` | holds 'a', 'depth'
      x,k,depth / 0,low,5 / 1,high,6 | array=k | line 2: 'low' is not a number
      x,k,depth / 0,,5 / 1,,6 | `` | line 2 has no value for 'k'
      x,k / 0,1 / 0.5 m,2 W / 1,3 | `` | line 3: '0.5 m' is not a number
      x,k (horizontal),k (vertical) / 0,1,2 / 1,1,2 | `` | holds 'k (horizontal)', 'k (vertical)'
      x,k,k / 0,1,2 / 1,1,2 | array=k | k (column 2), k (column 3)
      x,k, / 0,1 / 1,2,5 | `` | line 3: there are 3 cells for 2 columns
      x,k / 1,1,5 / 2,2,5 | `` | line 2: there are 3 cells for 2 columns
      id x k / BH 1 0 5 / BH 2 1 6 | `` | line 2: there are 4 cells for 3 columns
      bore hole x q / 1 0 5 / 2 1 6 | `` | line 1: there are 4 names for 3 columns
      id,x,k / a,0,1 / ",1,2 / ",2,3 / b,3,4 | `` | line 3: a quote opens here
      id,x,k / a,0,1 / b,1,1 / "c,2,2 / d,3,3 | `` | line 4: a quote opens here
      x,k / 0,1 / 1,2 / x,porosity / 2,0.3 | `` | line 4: a second table starts here
      ,T,k / 0,20,54 / 2,400,40 / 5,800,27 | array=k | argument = "T"
      K,T / 54,20 / 40,400 | `` | argument = "T"
      "k","Cell Type" / 1.5,5 / 2.5,5 | `` | Cell Centers
      day,k,p / 2024-03-01,1,2 / 2024-03-02,2,3 | argument=day | line 2: '2024-03-01' is a date
      """)
  void whatIsUnclearIsRefused(String text, String keys, String message) {
    assertThatThrownBy(() -> read(text, keys))
        .isInstanceOf(InputException.class)
        .hasMessageContainingAll("k.csv", message);
  }

  private static void refused(String text, String... pieces) {
    Cases.refused(
        Meshes.square(0.25),
        "data.k.file = '"
            + Meshes.file("k.csv", text)
            + "'\n"
            + Cases.RAMP
            + "equation.source = 'k'",
        pieces);
  }

  @Test
  void aMissingCornerIsTracedToItsRow() {
    refused(
        "x,y,k\n0,0,1\n0.1,0.1,\n1,0,1\n1,1,\n0,1,1\n", "line 5 has no value for 'k'", "in a gap");
  }

  @Test
  void valuesWithNoCoordinatesAreNoField() {
    refused("k,p\n1,2\n3,4\n", "has no column x, y or z", "Cell Centers");
  }

  @Property(seed = "7", tries = 500)
  void anAlteredTableGivesDataOrOurOwnError(@ForAll long seed) {
    Random random = new Random(seed);
    String text =
        "Site\n\"id\",x (m),y,k\n,m,m,1\n\"a\",0,0,1.5\nb,1,0,\"1,200\"\nc,0,1,3\nd,1,1.125,4\nTotal,2,2,9\n";
    String altered = Entries.altered(text.replace(',', ",; \t".charAt(random.nextInt(4))), random);
    assertThat(Entries.refusal("k", Meshes.file("k.csv", altered))).contains("k.csv");
  }
}
