/** Takes a case and lists of settings, and gives tables and plots of convergence or a sweep. */
@NullMarked
package org.qtdg.study;

import org.jspecify.annotations.NullMarked;
