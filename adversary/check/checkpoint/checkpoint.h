/* A check in mid-search, as a stream of bytes. One that goes on from it numbers every part and
 * state as it would have, and so ends with the same report. */
#ifndef COVERUP_CHECK_CHECKPOINT_H
#define COVERUP_CHECK_CHECKPOINT_H

#include "adversary/check/checkpoint/archive.h"
#include "adversary/check/options.h"

/* Whether the stream begins as a checkpoint of any release does, as far as it goes. */
bool checkpoint_is_in(FILE *stream);

/* These open an archive after a line that names the release. An ERROR_INPUT in reading is a clause
 * such as "it is cut short". End the archive either way. */
void checkpoint_begin_writing(Archive *archive, FILE *stream, Error *error);
bool checkpoint_begin_reading(Archive *archive, FILE *stream, Error *error);

/* Writes the search; or reads it into passes that have not begun, and fails unless their source and
 * their question are the same. */
bool checkpoint_archive(Archive *archive, Passes *passes);

#endif
