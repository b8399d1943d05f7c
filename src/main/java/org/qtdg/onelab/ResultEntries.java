package org.qtdg.onelab;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import org.qtdg.base.Text;
import org.qtdg.model.Model;
import org.qtdg.outcome.Outcome;
import org.qtdg.post.ErrorEstimate;
import org.qtdg.post.Figure;
import org.qtdg.uncertainty.ErrorBar;

/**
 * A run's figures in Gmsh's panel. Each is a hidden number, for scripts to read, and a line of text
 * with its error bar: a number's field would show only its last digits.
 */
final class ResultEntries {
  static final String FOLDER = "/4Results/";

  private static final String ESTIMATE = "Estimated error";

  /** The letters that fit a line at the panel's default width. */
  private static final int ROOM = 11;

  /** A macro that does nothing is the one kind of entry whose label takes the whole line. */
  private static final Map<String, String> PLAIN_TEXT =
      Map.of("Macro", "GmshParseString", "AutoCheck", "0");

  private ResultEntries() {}

  static void show(Connection gmsh, Outcome.Answer answer) {
    answer
        .figures()
        .forEach(
            (figure, value) -> {
              ErrorBar bar = answer.bars().get(figure);
              if (bar == null) {
                show(gmsh, name(figure), value, Text.number(value), Optional.empty());
              } else {
                show(gmsh, name(figure), value, bar.digits(), bar.margin());
              }
            });
    answer
        .estimate()
        .map(ErrorEstimate::relative)
        .ifPresent(error -> show(gmsh, ESTIMATE, error, Text.number(error, 2), Optional.empty()));
  }

  private static String name(Figure figure) {
    String name = Panel.path(figure.name().isEmpty() ? figure.key() : figure.name());
    return switch (figure.kind()) {
      case FLUX -> "Flux out/" + name;
      case INTERFACE_FLUX -> "Flux through/" + name;
      case JUMP -> "Jumps/" + name;
      case BULK -> "Bulk/" + name;
      case PROBE -> "Probes/" + name;
      case BOUNDARY_MEAN, REGION_MEAN -> "Means/" + name;
      case MEAN, INTEGRAL, MIN, MAX, BALANCE, STORED -> "Domain/" + name;
      case REGION_MIN, BOUNDARY_MIN -> "Minima/" + name;
      case REGION_MAX, BOUNDARY_MAX -> "Maxima/" + name;
      case TOTAL -> "Total out/" + name;
      case INTERFACE_TOTAL -> "Total through/" + name;
      case END -> "End time";
      case PEAK -> "Domain/peak";
      case PEAK_TIME -> "Domain/peak time";
      case PROBE_PEAK -> "Peaks/" + name;
      case PROBE_PEAK_TIME -> "Peak times/" + name;
    };
  }

  private static void show(
      Connection gmsh, String name, double value, String digits, Optional<String> margin) {
    if (!Double.isFinite(value)) {
      return;
    }
    String path = gmsh.client + FOLDER + name;
    gmsh.set(Parameter.of(true, path, "", Double.toString(value)).shown(false, true));
    String bar =
        margin.map(width -> " \u00B1 " + Text.number(Double.parseDouble(width), 1)).orElse("");
    String whole = digits + bar;
    List<String> lines = lines(digits, bar);
    // The figure is named by the folder around its lines.
    String spelt = name.replaceFirst("/" + Pattern.quote(Model.OTHERS) + "$", "/other faces");
    String folder = gmsh.client + FOLDER + (name.equals(ESTIMATE) ? "Estimate" : spelt);
    for (int k = 0; k < lines.size(); k++) {
      gmsh.set(
          Parameter.of(false, folder + "/" + (k + 1) + "Line", lines.get(k), "")
              .withHelp(whole)
              .with("", PLAIN_TEXT)
              .shown(true, true));
    }
  }

  /** Breaks a figure into lines, since Gmsh would clip the exponent or bar off a long one. */
  static List<String> lines(String digits, String bar) {
    if (digits.length() + bar.length() <= ROOM) {
      return List.of(digits + bar);
    }
    String number = digits.length() > ROOM ? digits.replace("e", "\n\u00D7 1e") : digits;
    return (number + "\n" + bar.strip()).lines().toList();
  }
}
