/** Takes a solved or checked case, and writes its fields as .pos and .vtu files. */
@NullMarked
package org.qtdg.output.formats;

import org.jspecify.annotations.NullMarked;
