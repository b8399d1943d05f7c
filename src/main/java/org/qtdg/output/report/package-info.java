/** Takes a solved or checked case, and gives its figures as tables, CSV, JSON and HTML. */
@NullMarked
package org.qtdg.output.report;

import org.jspecify.annotations.NullMarked;
