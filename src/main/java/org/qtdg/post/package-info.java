/**
 * Post-processing. It takes a {@link org.qtdg.dg.Solution}, and gives its means, extremes and
 * fluxes by group, its values at probes and along lines, its true and estimated errors, and a
 * limited copy that stays within bounds.
 */
@NullMarked
package org.qtdg.post;

import org.jspecify.annotations.NullMarked;
