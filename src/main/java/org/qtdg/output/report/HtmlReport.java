package org.qtdg.output.report;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.time.ZoneId;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.qtdg.base.Place;
import org.qtdg.base.Ranks;
import org.qtdg.base.Text;
import org.qtdg.base.Version;
import org.qtdg.base.Warning;
import org.qtdg.base.Workers;
import org.qtdg.geometry.Points;
import org.qtdg.mesh.Mesh;
import org.qtdg.model.Term;
import org.qtdg.outcome.Caption;
import org.qtdg.outcome.CaseCheck;
import org.qtdg.outcome.Outcome;
import org.qtdg.outcome.Units;
import org.qtdg.outcome.ValueRange;
import org.qtdg.output.picture.BoundaryPicture;
import org.qtdg.output.picture.FaceGroups;
import org.qtdg.output.picture.Film;
import org.qtdg.output.picture.FilmRecorder;
import org.qtdg.output.picture.HotSpot;
import org.qtdg.output.picture.Plot;
import org.qtdg.output.picture.SectionImage;
import org.qtdg.output.picture.SurfacePicture;
import org.qtdg.output.picture.TessellatedSolution;
import org.qtdg.output.picture.Ticks;
import org.qtdg.output.picture.ViewerData;
import org.qtdg.post.Figure;
import org.qtdg.post.History;
import org.qtdg.post.PointValue;
import org.qtdg.post.SampleLine;
import org.qtdg.post.SamplingPoints;
import org.qtdg.post.Statistics;

/**
 * Writes the report as one self-contained HTML page. Only a 3D or a transient report contains a
 * script.
 */
public final class HtmlReport {
  /** The page's name in {@code output.formats}. */
  public static final String FORMAT = "html";

  private static final String HEAD =
      """
      <!DOCTYPE html>
      <html lang='en'>
      <meta charset='utf-8'>
      <meta name='generator' content='qtdg'>
      <meta name='viewport' content='width=device-width'>
      """;

  private static final String CONTOURS = "Dark lines are contours at the ticks of the bar.";

  private final StringBuilder page = new StringBuilder(HEAD);
  private final CaseCheck caseCheck;
  private final Outcome.Answer answer;
  private final Caption caption;
  private final Units units;
  private final boolean flows;
  private final Workers workers;
  private final Optional<TimeReport> run;
  private final Optional<Film> film;
  private final Optional<HotSpot> hotSpot;

  private HtmlReport(Outcome outcome, FilmRecorder recorded, Workers workers) {
    caseCheck = outcome.caseCheck();
    answer = outcome.solved();
    caption = caseCheck.caption();
    units = caseCheck.units();
    flows = caseCheck.flows();
    this.workers = workers;
    run = Report.inTime(outcome);
    film = answer.evolution().flatMap(evolution -> recorded.film(answer, evolution.end()));
    String greatest =
        Report.extreme(answer, Figure.MAX, answer.measurements().domain(), units.value())
            + (film.isPresent() ? " at the end" : "");
    hotSpot =
        outcome
            .hotSpot()
            .map(
                max ->
                    HotSpot.of(
                        max.point(), max.infinite() ? Optional.empty() : Optional.of(greatest)));
  }

  public static void write(Outcome outcome, Path file, Workers workers) throws IOException {
    write(outcome, new FilmRecorder(workers), file, workers);
  }

  /** Writes a page whose picture has a slider, if earlier states were recorded. */
  public static void write(Outcome outcome, FilmRecorder recorded, Path file, Workers workers)
      throws IOException {
    Files.writeString(file, new HtmlReport(outcome, recorded, workers).page(outcome));
  }

  private String page(Outcome outcome) throws IOException {
    element("title", caption.title());
    page.append("<style>\n").append(ViewerHtml.text("report.css")).append("</style>\n");
    element("h1", caption.title());
    LocalDate date = date(System.getenv("SOURCE_DATE_EPOCH"));
    element(
        "p class='byline'", caption.label() + " \u00B7 " + date + " \u00B7 qtdg " + Version.NUMBER);
    run.ifPresent(
        time ->
            element(
                time.evolution().ending().isCutShort() ? "p class='warning'" : "p",
                time.opening()));
    for (Warning warning : outcome.warnings()) {
      element("p class='warning'", "Warning [" + warning.code() + "]: " + warning.message());
    }
    figures(outcome);
    assumptions();
    answer.evolution().ifPresent(evolution -> history(evolution.history()));
    TessellatedSolution part =
        answer.solution().mesh().dimension() == 3
            ? new TessellatedSolution(answer.solution(), workers)
            : null;
    SurfacePicture front = part == null ? null : new SurfacePicture(part, false);
    element("h2", "The solution");
    solution(outcome, part, front);
    answer.readings().lines().forEach((name, samples) -> plot("Line " + name + when(), samples));
    problem(part, front);
    element("h2", "The computation");
    Stream.of(List.of(Report.heading(caseCheck)), Report.totals(outcome), outcome.remarks())
        .flatMap(List::stream)
        .forEach(line -> element("div", line));
    return page.append("</html>\n").toString();
  }

  /** Today, or the UTC date of SOURCE_DATE_EPOCH if a reproducible build sets that. */
  private static LocalDate date(@Nullable String epoch) {
    return epoch != null && epoch.matches("\\d{1,11}")
        ? LocalDate.EPOCH.plusDays(Long.parseLong(epoch) / 86_400)
        : LocalDate.now(ZoneId.systemDefault());
  }

  private void figures(Outcome outcome) {
    element("h2", "Results");
    element(
        "p",
        answer.bars().isEmpty()
            ? "The error was not estimated, so these figures have no error bars."
            : "\u00B1 is the estimated error of the computation, not that of the data or the model.");
    Report.results(outcome).stream()
        .sorted(Comparator.comparing(table -> !table.title().equals(ResultTables.PROBES)))
        .forEach(table -> table("figures", table));
    Report.flow(caseCheck).ifPresent(table -> table("figures", table));
  }

  private void assumptions() {
    element("h3", Assumptions.TITLE);
    page.append("<ul>\n");
    Assumptions.of(caseCheck).forEach(line -> element("li", line));
    page.append("</ul>\n");
  }

  private void history(History history) {
    for (HistoryPlots.Captioned shown : new HistoryPlots(history, units).all(caption.label())) {
      figure("figure class='history'", shown.plot().svg(), shown.caption());
    }
  }

  /** Names the time of the last state, if the case has a time. */
  private String when() {
    return run.map(time -> " at t = " + units.time().after(time.time(time.evolution().end())))
        .orElse("");
  }

  private String slider(Film frames) throws IOException {
    return ViewerHtml.slider(run.orElseThrow().times(frames.times()), units.time());
  }

  private void solution(
      Outcome outcome, @Nullable TessellatedSolution part, @Nullable SurfacePicture front)
      throws IOException {
    if (outcome.mesh().dimension() == 1) {
      graph(outcome.mesh());
      return;
    }
    Statistics last = answer.measurements().domain();
    ValueRange reached = film.map(Film::range).orElse(new ValueRange(last.min(), last.max()));
    ValueRange colours = outcome.colours(reached);
    Ticks plain = Ticks.over(colours.low(), colours.high(), 10);
    Ticks common = film.map(frames -> frames.sparingTheStart(plain)).orElse(plain);
    SectionImage section = new SectionImage(answer.solution(), hotSpot, workers);
    String notes = CONTOURS + beyond(reached, plain) + lengths();
    if (part == null || front == null) {
      String picture =
          film.isPresent()
              ? slider(film.get()) + film.get().section(section, common, caption.label(), flows)
              : section.svg(common, caption.label(), flows);
      figure(
          "figure id='section'",
          picture,
          (film.isPresent() ? "All times share one scale. " : "")
              + notes
              + (flows ? " White lines follow the flow" + when() + "." : ""));
      return;
    }
    viewer(film.map(Film::part).orElse(part), section.sparing(front.sparing(common)));
    Ticks scale = Ticks.over(outcome.colours().low(), outcome.colours().high(), 10);
    figure(
        "figure id='still'",
        front.ofSolution(scale, caption.label(), hotSpot),
        "From outside" + when() + ".");
    figure(
        "figure id='section'",
        section.svg(scale, caption.label(), flows),
        "On the plane "
            + units.length().after(section.plane())
            + (hotSpot.isPresent() ? ", through the hot spot" : "")
            + when()
            + ". "
            + notes
            + (flows ? " White lines follow the part of the flow that lies in the plane." : ""));
  }

  /** Says so if the solution passes the colour bar by enough to see, which is a hundredth of it. */
  private String beyond(ValueRange reached, Ticks scale) {
    double excess = Math.max(scale.low() - reached.low(), reached.high() - scale.high());
    return excess <= 0.01 * (scale.high() - scale.low())
        ? ""
        : " The computed values, from %s to %s, pass the bar%s, and take the colours of its ends."
            .formatted(
                Text.number(reached.low(), 4),
                units.value().after(Text.number(reached.high(), 4)),
                caption.range().isEmpty() ? " where they overshoot" : "");
  }

  private String lengths() {
    return units.length().text().isEmpty() ? "" : " Lengths are in " + units.length().text() + ".";
  }

  private void graph(Mesh mesh) throws IOException {
    if (film.isPresent()) {
      figure(
          "figure id='graph'",
          slider(film.get()) + film.get().graph(caption.label(), units.length()),
          "All times share one scale.");
    } else {
      double[][] ends =
          mesh.embedding()
              .toUser(new double[][] {{mesh.ownBounds()[0][0], mesh.ownBounds()[1][0]}});
      SampleLine whole =
          new SampleLine(
              "", Points.column(ends, 0), Points.column(ends, 1), 500, new Place(mesh.name(), ""));
      new SamplingPoints(mesh, List.of(), List.of(whole))
          .read(answer.solution(), Ranks.ALONE)
          .lines()
          .values()
          .forEach(samples -> plot(when().strip(), samples));
    }
  }

  private void viewer(TessellatedSolution part, Ticks scale) throws IOException {
    page.append(
        ViewerHtml.html(
            ViewerData.description(part, scale, caption.label(), answer.readings(), hotSpot),
            ViewerData.samples(part, scale),
            film.isPresent() ? slider(film.get()) : "",
            film.map(frames -> frames.earlierSamples(scale)).orElse(new byte[0])));
  }

  private void problem(@Nullable TessellatedSolution part, @Nullable SurfacePicture front) {
    element("h2", "The problem");
    element(
        "p",
        (run.isPresent() ? "c \u2202u/\u2202t + " : "")
            + "\u2207\u00B7(\u2212K\u2207u"
            + (!flows ? ")" : caseCheck.problem().model().options().advection().notation())
            + (caseCheck.problem().hasMaterial(material -> !material.lacks(Term.REACTION))
                ? " + \u03C3u"
                : "")
            + " = source"
            + (caption.label().equals("u") ? "" : ", where u is: " + caption.label()));
    String marks =
        (answer.readings().probes().isEmpty() ? "" : " Dots are probes.")
            + (answer.readings().lines().isEmpty() ? "" : " Dashed lines are plotted above.")
            + lengths();
    if (part == null || front == null) {
      figure(
          "figure id='groups'",
          BoundaryPicture.flat(caseCheck.problem(), answer.readings()),
          "The boundary groups." + marks);
    } else {
      figure(
          "figure id='groups'",
          front.ofGroups(answer.readings()),
          "The boundary groups, from above." + marks);
      figure(
          "figure",
          new SurfacePicture(part, true).ofGroups(answer.readings()),
          "The same from below and behind.");
    }
    ProblemTables.of(caseCheck).forEach(table -> table("statement", table));
    if (flows) {
      table("figures", Report.conditions(caseCheck));
    }
  }

  private void plot(String title, List<PointValue> samples) {
    double[] start = samples.get(0).point();
    // More than 2000 points would not show at the plot's width.
    List<PointValue> shown =
        IntStream.range(0, samples.size())
            .filter(i -> i % (samples.size() / 2000 + 1) == 0)
            .mapToObj(samples::get)
            .toList();
    Plot.Curve curve =
        new Plot.Curve(
            "",
            shown.stream().mapToDouble(s -> Points.distance(s.point(), start)).toArray(),
            shown.stream().mapToDouble(PointValue::u).toArray(),
            0,
            false);
    String distance = units.length().heading("distance from " + Text.point(start));
    Plot plot = new Plot(title, distance, caption.label(), false, List.of(curve));
    page.append("<figure>").append(plot.svg()).append("</figure>\n");
  }

  private void figure(String tag, String svg, String words) {
    page.append('<').append(tag).append('>').append(svg);
    element("figcaption", words);
    page.append("</figure>\n");
  }

  private void table(String style, Table table) {
    element("h3", table.title());
    page.append("<div class='wide'><table class='").append(style).append("'>\n<tr>");
    table.header().forEach(name -> element("th", name));
    for (List<String> row : table.rows()) {
      page.append("</tr><tr>");
      element("td", FaceGroups.displayName(row.get(0)));
      row.stream().skip(1).forEach(cell -> element("td", cell));
    }
    page.append("</tr></table></div>\n");
  }

  /** Appends an element with its text escaped. All user text outside pictures passes here. */
  private void element(String tag, String text) {
    page.append("<" + tag + ">" + Text.markup(text) + "</" + tag.split(" ", -1)[0] + ">\n");
  }
}
