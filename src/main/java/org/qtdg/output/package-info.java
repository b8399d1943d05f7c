/** Results as files and tables: .pos, .vtu, JSON, CSV, plots and reports. */
@NullMarked
package org.qtdg.output;

import org.jspecify.annotations.NullMarked;
