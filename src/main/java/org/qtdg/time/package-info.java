/**
 * Stepping in time by the method of lines. {@code SemiDiscreteSystem} is the problem after it is
 * discretised in space, {@code Stepper} takes a Runge-Kutta step of it, {@code StepControl} chooses
 * the steps, and {@link org.qtdg.time.TimeLoop} runs from the start to the stop.
 */
@NullMarked
package org.qtdg.time;

import org.jspecify.annotations.NullMarked;
