package org.qtdg.output.report;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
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
import org.qtdg.output.picture.BoundaryPicture;
import org.qtdg.output.picture.FaceGroups;
import org.qtdg.output.picture.Film;
import org.qtdg.output.picture.FilmRecorder;
import org.qtdg.output.picture.Plot;
import org.qtdg.output.picture.SectionImage;
import org.qtdg.output.picture.SurfacePicture;
import org.qtdg.output.picture.TessellatedSolution;
import org.qtdg.output.picture.Ticks;
import org.qtdg.output.picture.ViewerData;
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

  /** The columns that have the unit of u. */
  private static final Set<String> LIKE_U = Set.of("mean", "min", "max", "bulk", "jump", "peak");

  private static final String CONTOURS = "Dark lines are contours at the ticks of the bar.";

  private final StringBuilder page = new StringBuilder(HEAD);
  private final CaseCheck caseCheck;
  private final Outcome.Answer answer;
  private final Caption caption;
  private final boolean flows;
  private final Workers workers;
  private final Optional<TimeReport> run;
  private final Optional<Film> film;

  private HtmlReport(Outcome outcome, FilmRecorder recorded, Workers workers) {
    caseCheck = outcome.caseCheck();
    answer = outcome.solved();
    caption = caseCheck.caption();
    flows = caseCheck.flows();
    this.workers = workers;
    run = Report.inTime(answer);
    film = answer.evolution().flatMap(evolution -> recorded.film(answer, evolution.end()));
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
    figures();
    answer.evolution().ifPresent(evolution -> history(evolution.history()));
    TessellatedSolution part =
        answer.solution().mesh().dimension() == 3
            ? new TessellatedSolution(answer.solution(), workers)
            : null;
    element("h2", "The solution");
    solution(part);
    answer.readings().lines().forEach((name, samples) -> plot("Line " + name + when(), samples));
    problem(part);
    element("h2", "The computation");
    Stream.of(List.of(Report.heading(caseCheck)), Report.totals(answer), outcome.remarks())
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

  private void figures() {
    element("h2", "Results");
    element(
        "p",
        answer.bars().isEmpty()
            ? "The error was not estimated, so these figures have no error bars."
            : "\u00B1 is the estimated error of the computation, not that of the data or the model. "
                + (run.isPresent() ? "Extremes at the end" : "Extremes")
                + " have no bar.");
    Report.results(answer).stream()
        .sorted(Comparator.comparing(table -> !table.header().contains("u")))
        .forEach(table -> table("figures", withUnits(table)));
    Report.flow(caseCheck).ifPresent(table -> table("figures", table));
  }

  private void history(History history) {
    for (HistoryPlots.Captioned shown : new HistoryPlots(history).all(caption.label())) {
      figure("figure class='history'", shown.plot().svg(), shown.caption());
    }
  }

  /** Names the time of the last state, if the case has a time. */
  private String when() {
    return run.map(time -> " at t = " + time.time(time.evolution().end())).orElse("");
  }

  private String slider(Film frames) throws IOException {
    return ViewerHtml.slider(run.orElseThrow().times(frames.times()));
  }

  private Table withUnits(Table table) {
    List<String> header = new ArrayList<>(table.header());
    header.replaceAll(
        name -> LIKE_U.contains(name) ? caseCheck.units().value().heading(name) : name);
    header.replaceAll(name -> name.equals("u") ? caption.label() : name);
    return new Table(table.title(), header, table.rows());
  }

  private void solution(@Nullable TessellatedSolution part) throws IOException {
    Mesh mesh = answer.solution().mesh();
    if (film.isPresent() && part == null) {
      flatFilm(film.get(), mesh.dimension());
      return;
    }
    if (mesh.dimension() == 1) {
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
      return;
    }
    Statistics range = answer.measurements().domain();
    Ticks scale = Ticks.over(range.min(), range.max(), 10);
    SectionImage section = new SectionImage(answer.solution(), workers);
    if (part != null) {
      viewer(film.map(Film::part).orElse(part), film.map(Film::scale).orElse(scale));
      figure(
          "figure id='still'",
          SurfacePicture.ofSolution(part, scale, caption.label()),
          "From outside" + when() + ".");
    }
    figure(
        "figure id='section'",
        section.svg(scale, caption.label(), flows),
        (part == null ? "" : "On the plane " + section.plane() + when() + ". ")
            + CONTOURS
            + (!flows
                ? ""
                : part == null
                    ? " White lines follow the flow."
                    : " White lines follow the part of the flow that lies in the plane."));
  }

  private void viewer(TessellatedSolution part, Ticks scale) throws IOException {
    page.append(
        ViewerHtml.html(
            ViewerData.description(part, scale, caption.label(), answer.readings()),
            ViewerData.samples(part, scale),
            film.isPresent() ? slider(film.get()) : "",
            film.map(Film::earlierSamples).orElse(new byte[0])));
  }

  private void flatFilm(Film frames, int dimension) throws IOException {
    String common = "All times share one scale.";
    if (dimension == 1) {
      figure("figure id='graph'", slider(frames) + frames.graph(caption.label()), common);
    } else {
      figure(
          "figure id='section'",
          slider(frames) + frames.section(caption.label(), flows),
          common + " " + CONTOURS + (flows ? " White lines follow the flow" + when() + "." : ""));
    }
  }

  private void problem(@Nullable TessellatedSolution part) {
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
            + (answer.readings().lines().isEmpty() ? "" : " Dashed lines are plotted above.");
    if (part == null) {
      figure(
          "figure id='groups'",
          BoundaryPicture.flat(caseCheck.problem(), answer.readings()),
          "The boundary groups." + marks);
    } else {
      figure(
          "figure id='groups'",
          SurfacePicture.ofGroups(part, answer.readings(), false),
          "The boundary groups, from above." + marks);
      figure(
          "figure",
          SurfacePicture.ofGroups(part, answer.readings(), true),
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
    String distance = "distance from " + Text.point(start);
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
    page.append("<table class='").append(style).append("'>\n<tr>");
    table.header().forEach(name -> element("th", name));
    for (List<String> row : table.rows()) {
      page.append("</tr><tr>");
      element("td", FaceGroups.displayName(row.get(0)));
      row.stream().skip(1).forEach(cell -> element("td", cell));
    }
    page.append("</tr></table>\n");
  }

  /** Appends an element with its text escaped. All user text outside pictures passes here. */
  private void element(String tag, String text) {
    page.append("<" + tag + ">" + Text.markup(text) + "</" + tag.split(" ", -1)[0] + ">\n");
  }
}
