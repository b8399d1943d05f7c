package org.qtdg.output.picture;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Locale;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.qtdg.base.Text;

/**
 * A line plot, drawn as SVG.
 *
 * @param logarithmic whether both axes are logarithmic
 */
public record Plot(
    String title, String xLabel, String yLabel, boolean logarithmic, List<Curve> curves) {
  private static final List<String> COLOURS =
      List.of(
          "#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#000000", "#8c6d31");
  private static final int LEFT = 80;
  private static final int TOP = 40;
  private static final int WIDTH = 440;
  private static final int HEIGHT = 340;

  /** A curve with more points than this gets no dots, which would merge. */
  private static final int MOST_MARKED = 30;

  /**
   * One curve. It is broken where a value is missing.
   *
   * @param name empty for no entry in the legend
   * @param bars the error bar of each value, or none
   */
  public record Curve(
      String name, double[] x, double[] y, double[] bars, int colour, boolean dashed) {
    public Curve(String name, double[] x, double[] y, int colour, boolean dashed) {
      this(name, x, y, new double[0], colour, dashed);
    }

    private DoubleStream reach() {
      return DoubleStream.concat(
          Arrays.stream(y),
          IntStream.range(0, bars.length)
              .boxed()
              .flatMapToDouble(i -> DoubleStream.of(y[i] - bars[i], y[i] + bars[i])));
    }
  }

  /** An axis range with round ends. On a logarithmic axis it holds the logarithms. */
  private record Axis(double low, double high, double step) {
    static Axis over(DoubleStream values, boolean logarithmic) {
      DoubleSummaryStatistics range = values.filter(Double::isFinite).summaryStatistics();
      double low = range.getCount() == 0 ? 0 : range.getMin();
      double high = range.getCount() == 0 ? 1 : range.getMax();
      double span = Math.max(high - low, 1e-4 * Math.max(Math.abs(low), Math.abs(high)));
      double power = span == 0 ? 1 : Math.pow(10, Math.floor(Math.log10(span / 2)));
      double step =
          logarithmic
              ? Math.max(1, Math.ceil(span / 9))
              : power * (span / power > 10 ? 5 : span / power > 5 ? 2 : 1);
      // A value that only just passes a tick does not add a whole step.
      double first = step * Math.floor(low / step + 1e-3);
      return new Axis(first, Math.max(first + step, step * Math.ceil(high / step - 1e-3)), step);
    }

    double share(double value) {
      return (value - low) / (high - low);
    }
  }

  private double drawn(double value) {
    return logarithmic ? Math.log10(value) : value;
  }

  private int width() {
    return LEFT
        + WIDTH
        + 70
        + 7 * curves.stream().mapToInt(curve -> curve.name.length()).max().orElse(0);
  }

  private int height() {
    return TOP
        + Math.max(
            HEIGHT + 55,
            18 * (int) curves.stream().filter(curve -> !curve.name.isEmpty()).count() + 10);
  }

  private static StringBuilder opening(int width, int height) {
    return new StringBuilder(
        format(
            "<svg xmlns='http://www.w3.org/2000/svg' viewBox='0 0 %1$d %2$d' width='%1$d' height='%2$d' font-family='sans-serif' font-size='12'>\n<rect width='100%%' height='100%%' fill='white'/>\n",
            width, height));
  }

  /** Lays out several plots in two columns under a title. */
  public static String svg(String title, List<Plot> plots) {
    int width = plots.stream().mapToInt(Plot::width).max().orElse(WIDTH);
    int height = plots.stream().mapToInt(Plot::height).max().orElse(0);
    StringBuilder svg =
        opening(2 * width, TOP + height * ((plots.size() + 1) / 2))
            .append(text(LEFT, 26, "font-size='18'", title));
    for (int k = 0; k < plots.size(); k++) {
      svg.append(
          format(
              "<g transform='translate(%d %d)'>%s</g>\n",
              k % 2 * width, TOP + k / 2 * height, plots.get(k).svg()));
    }
    return svg.append("</svg>\n").toString();
  }

  public String svg() {
    return draw(false);
  }

  /** The curves as frames on common axes, of which the last is shown. */
  String svgOfFrames() {
    return draw(true);
  }

  private String draw(boolean asFrames) {
    Axis across =
        Axis.over(
            curves.stream().flatMapToDouble(curve -> Arrays.stream(curve.x)).map(this::drawn),
            logarithmic);
    Axis up =
        Axis.over(curves.stream().flatMapToDouble(Curve::reach).map(this::drawn), logarithmic);
    StringBuilder svg = opening(width(), height());
    grid(across, up, svg);
    svg.append(text(LEFT, 22, "font-size='15'", title));
    svg.append(text(LEFT + WIDTH / 2.0, TOP + HEIGHT + 42, "text-anchor='middle'", xLabel));
    svg.append(
        text(-TOP - HEIGHT / 2.0, 18, "text-anchor='middle' transform='rotate(-90)'", yLabel));
    for (int k = 0; k < curves.size(); k++) {
      svg.append(asFrames ? openFrame(k == curves.size() - 1) : "");
      curve(curves.get(k), TOP + 10 + 18 * k, across, up, svg);
      svg.append(asFrames ? "</g>\n" : "");
    }
    return svg.append("</svg>\n").toString();
  }

  private void grid(Axis across, Axis up, StringBuilder svg) {
    for (int k = 0; across.low + k * across.step < across.high + across.step / 2; k++) {
      double x = LEFT + WIDTH * across.share(across.low + k * across.step);
      svg.append(format("<path d='M%.1f %d v%d' stroke='#ddd'/>\n", x, TOP, HEIGHT))
          .append(text(x, TOP + HEIGHT + 18, "text-anchor='middle'", tick(across, k)));
    }
    for (int k = 0; up.low + k * up.step < up.high + up.step / 2; k++) {
      double y = TOP + HEIGHT * (1 - up.share(up.low + k * up.step));
      svg.append(format("<path d='M%d %.1f h%d' stroke='#ddd'/>\n", LEFT, y, WIDTH))
          .append(text(LEFT - 6, y + 4, "text-anchor='end'", tick(up, k)));
    }
  }

  private String tick(Axis axis, int k) {
    double value = axis.step * (Math.rint(axis.low / axis.step) + k);
    return Text.number(logarithmic ? Math.pow(10, value) : value, 8);
  }

  private void curve(Curve curve, int legendHeight, Axis across, Axis up, StringBuilder svg) {
    String colour = COLOURS.get(curve.colour % COLOURS.size());
    StringBuilder path =
        new StringBuilder(
            curve.name.isEmpty() ? "" : format("M%d %d h24", LEFT + WIDTH + 16, legendHeight));
    boolean joined = false;
    for (int i = 0; i < curve.x.length; i++) {
      double x = LEFT + WIDTH * across.share(drawn(curve.x[i]));
      double y = TOP + HEIGHT * (1 - up.share(drawn(curve.y[i])));
      if (Double.isFinite(x + y)) {
        path.append(format(" %s%.1f %.1f", joined ? "L" : "M", x, y));
        svg.append(
            curve.x.length > MOST_MARKED
                ? ""
                : format("<circle cx='%.1f' cy='%.1f' r='3' fill='%s'/>\n", x, y, colour));
      }
      joined = Double.isFinite(x + y);
      if (joined && i < curve.bars.length && curve.bars[i] > 0) {
        double half = HEIGHT * curve.bars[i] / (up.high - up.low);
        svg.append(
            format(
                "<path class='bar' d='M%.1f %.1f h10 m-5 0 v%.1f m-5 0 h10' stroke='%s'/>\n",
                x - 5, y - half, 2 * half, colour));
      }
    }
    svg.append(
        format(
            "<path d='%s' fill='none' stroke='%s' stroke-width='1.6'%s/>\n",
            path, colour, curve.dashed ? " stroke-dasharray='5 3'" : ""));
    svg.append(text(LEFT + WIDTH + 46, legendHeight + 4, "", curve.name));
  }

  /** Opens a group that the report's slider shows or hides. */
  static String openFrame(boolean shown) {
    return "<g class='frame' display='" + (shown ? "inline" : "none") + "'>";
  }

  static String text(double x, double y, String attributes, String content) {
    return format("<text x='%.1f' y='%.1f' %s>%s</text>\n", x, y, attributes, Text.markup(content));
  }

  @SuppressWarnings("AnnotateFormatMethod") // The annotation would be a dependency of its own.
  static String format(String pattern, Object... values) {
    return String.format(Locale.ROOT, pattern, values);
  }
}
