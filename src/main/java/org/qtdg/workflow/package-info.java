/**
 * The stages of a run in order. It takes the settings of a case, and gives its outcome and its
 * result files, after meshing, checking, solving, adapting and analysing the error.
 */
@NullMarked
package org.qtdg.workflow;

import org.jspecify.annotations.NullMarked;
