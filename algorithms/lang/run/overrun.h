/* any(), all() and `in` stop at the element that decides them. A generator without effects is run
 * to its end all the same, as a comprehension is, so that the proof of symmetry and the lap proof
 * need no rule for it. Only a failure or a warning could show that. So neither counts once the
 * generator has gone past that element. */
#ifndef COVERUP_LANG_OVERRUN_H
#define COVERUP_LANG_OVERRUN_H

#include "algorithms/lang/run/machine.h"

/* Whether Python would not have come to the running instruction. */
bool machine_has_overrun(Machine *machine);

/* After source_attempt has caught a failure. If Python would not have come there, it drops the
 * failure, and returns the instruction after the generator. Otherwise it leaves with the failure.
 */
const Instruction *overrun_recover(Machine *machine);

#endif
