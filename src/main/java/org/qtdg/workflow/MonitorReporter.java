package org.qtdg.workflow;

import java.util.HashSet;
import java.util.Set;
import org.qtdg.api.Monitor;
import org.qtdg.linalg.dense.Dense;
import org.qtdg.outcome.CaseCheck;
import org.qtdg.outcome.Outcome;
import org.qtdg.output.report.Assumptions;
import org.qtdg.output.report.Report;

/** Passes the tables, remarks and warnings of a check or a solve to the monitor. */
final class MonitorReporter {
  private final Monitor monitor;
  private final Set<String> reported = new HashSet<>();

  MonitorReporter(Monitor monitor) {
    this.monitor = monitor;
  }

  /** Reports a check. A computed flow is left out if adaptivity will change it. */
  void announce(CaseCheck caseCheck, boolean flowIsFinal) {
    monitor.report(
        Report.heading(caseCheck)
            + "\n\n"
            + Report.conditions(caseCheck).text()
            + "\n"
            + Assumptions.text(caseCheck));
    if (flowIsFinal) {
      announceFlow(caseCheck);
    }
    caseCheck.warnings().forEach(monitor::warning);
    caseCheck.warnings().forEach(warning -> reported.add(warning.code()));
  }

  void announceFlow(CaseCheck caseCheck) {
    Report.flow(caseCheck).ifPresent(table -> monitor.report(table.text()));
  }

  /** Reports a solve, without the warnings that the check of the first mesh already gave. */
  void announce(Outcome outcome) {
    outcome.remarks().forEach(monitor::report);
    Dense.slowness().ifPresent(monitor::report);
    outcome.caseCheck().warnings().stream()
        .filter(warning -> !reported.contains(warning.code()))
        .forEach(monitor::warning);
    outcome.solveWarnings().forEach(monitor::warning);
  }
}
