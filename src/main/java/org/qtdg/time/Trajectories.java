package org.qtdg.time;

import org.jspecify.annotations.Nullable;

/**
 * The same problem at one time, reached in up to three ways. The difference between whole and half
 * steps shows the error that stepping has accumulated, and that between two degrees the error in
 * space.
 *
 * @param halved null if the step is fixed and no error bars are wanted
 * @param companion by whole steps at a neighbouring degree; null if no error bars are wanted
 */
record Trajectories(State whole, @Nullable State halved, @Nullable State companion) {}
