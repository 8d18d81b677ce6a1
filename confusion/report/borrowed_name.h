/* Anyone can give a candidate any name, and a verdict is about the code. */
#ifndef COVERUP_BORROWED_NAME_H
#define COVERUP_BORROWED_NAME_H

#include "confusion/report/report.h"

/* If the report's name looks like that of a catalogue entry whose code it does not have, appends a
 * sentence that says so and returns true. */
bool borrowed_name_note(Text *text, const Report *report);

#endif
