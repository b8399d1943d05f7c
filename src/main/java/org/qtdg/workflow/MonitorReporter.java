package org.qtdg.workflow;

import java.util.HashSet;
import java.util.Set;
import org.qtdg.api.Monitor;
import org.qtdg.linalg.dense.Dense;
import org.qtdg.outcome.CaseCheck;
import org.qtdg.outcome.Outcome;
import org.qtdg.output.report.Report;

/** The one place where a monitor hears what was found in a case. */
final class MonitorReporter {
  private final Monitor monitor;
  private final Set<String> surveyed = new HashSet<>();

  MonitorReporter(Monitor monitor) {
    this.monitor = monitor;
  }

  void announce(CaseCheck survey) {
    monitor.report(Report.heading(survey) + "\n\n" + Report.conditions(survey).text());
    Report.flow(survey).ifPresent(table -> monitor.report(table.text()));
    survey.warnings().forEach(monitor::warning);
    survey.warnings().forEach(warning -> surveyed.add(warning.code()));
  }

  /** What a finer mesh's survey merely repeats is left out. */
  void announce(Outcome outcome) {
    outcome.remarks().forEach(monitor::report);
    Dense.slowness().ifPresent(monitor::report);
    outcome.survey().warnings().stream()
        .filter(warning -> !surveyed.contains(warning.code()))
        .forEach(monitor::warning);
    outcome.doubts().forEach(monitor::warning);
  }
}
