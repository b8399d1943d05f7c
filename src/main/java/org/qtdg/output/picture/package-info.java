/** Takes solutions, curves and .vtu files, and draws them as SVG or, through VTK, as PNG. */
@NullMarked
package org.qtdg.output.picture;

import org.jspecify.annotations.NullMarked;
