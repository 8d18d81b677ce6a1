/* The folder that -o names: one run has it at a time, and no verdict in it is lost to a run that
 * has none. */
#ifndef COVERUP_FOLDER_H
#define COVERUP_FOLDER_H

#include "confusion/report/report.h"

/* The caller releases it. */
char *folder_path(const char *folder, const char *file);
bool folder_save(const char *folder, const char *file, const Text *bytes, Error *error);

/* Makes the folder, and locks it until the process ends. Sees that `files`, which end with NULL,
 * and index.html can be written, and that an index.html with anything in it `is_our_page`. */
bool folder_claim(const char *folder, const char *const *files,
                  bool (*is_our_page)(const char *path), Error *error);

/* Moves each of the chosen files to the folder `target`, or removes it if that is NULL. */
bool folder_take_out(const char *folder, bool (*is_chosen)(const char *name), const char *target,
                     Error *error);

/* For a child process, which must not hold the lock a moment longer than its parent. */
void folder_release(void);

/* Writes report.json, and removes the earlier run's page and pictures. If that run had a verdict
 * and this one has none, all its files go to previous/ instead, and `moved` is set. If the report
 * cannot be written, nothing has changed. */
bool folder_replace_report(const char *folder, const Report *report, bool *moved, Error *error);

#endif
