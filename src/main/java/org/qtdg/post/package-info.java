/** What is measured on a solution: means, extremes, fluxes, errors, probes and lines. */
@NullMarked
package org.qtdg.post;

import org.jspecify.annotations.NullMarked;
