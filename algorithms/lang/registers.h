/* The registers that a file declares with register(). */
#ifndef COVERUP_LANG_REGISTERS_H
#define COVERUP_LANG_REGISTERS_H

#include "algorithms/lang/run/machine.h"

/* Once the top level has run: gives the automaton their number, first values and names. */
void publish_registers(Machine *machine);

/* After the top level has run for another process. */
void check_same_registers(Machine *machine);

#endif
