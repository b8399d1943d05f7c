/** The stages of a run in order, with their progress and cancellation. */
@NullMarked
package org.qtdg.workflow;

import org.jspecify.annotations.NullMarked;
