/* Fields of a CSV file, as RFC 4180 has them. */
#ifndef COVERUP_CSV_H
#define COVERUP_CSV_H

#include "support/text.h"

/* Appends printable text on one line. What a spreadsheet would run as a formula, or turn into a
 * number or a date, gets an apostrophe in front. */
void csv_add_text(Text *text, const char *string);

#endif
