#include "cli/grade/workers.h"

#include "adversary/sweep/pool.h"
#include "cli/folder.h"
#include "cli/grade/files.h"

#include <string.h>

/* For all that no budget counts, such as writing files on a busy machine. */
static const double SPARE_SECONDS = 30;

typedef struct {
    const Roll *roll;
    const char *folder;
} Class;

static bool grade_and_save(void *context, size_t job, Error *error)
{
    const Class *class = context;
    const Roll *roll = class->roll;
    Grading grading = {0};

    folder_release();
    bool done = grade_file(&grading, roll->assignment, roll->files[job], error);
    if (done)
        row_fill(&roll->rows[job], &grading);
    done = done && (!class->folder || grades_save_one(class->folder, roll, job, &grading, error));
    grading_free(&grading);
    return done;
}

/* A worker that dies costs its own file's grade or, if that was known, the rest of its page. */
static bool gather(void *context, size_t job, const Error *failure, Error *error)
{
    const Class *class = context;
    Row *row = &class->roll->rows[job];

    if (!failure)
        return true;
    if (failure->kind == ERROR_INPUT)
        return FAIL(error, ERROR_INPUT, "%s", failure->message);
    Grading grading = {.grade = row->graded ? row->grade : GRADE_ERROR};

    text_add(&grading.reason, row->reason);
    text_add(&grading.tried, row->tried);
    if (!row->graded) {
        text_printf(&grading.reason, "It could not be graded: %.*s.",
                    (int)strcspn(failure->message, "\n"), failure->message);
        text_add(&grading.tried, "nothing to its end");
        row_fill(row, &grading);
    }
    bool saved =
        !class->folder || grades_save_one(class->folder, class->roll, job, &grading, error);
    grading_free(&grading);
    return saved;
}

bool grade_all(const Roll *roll, const char *folder, uint32_t jobs, Error *error)
{
    Jobs files = {.count = roll->count,
                  .at_a_time = jobs,
                  .deadline = grading_longest_time(roll->assignment) + SPARE_SECONDS,
                  .verb = "grading",
                  .noun = "files",
                  .context = &(Class){roll, folder},
                  .perform = grade_and_save,
                  .gather = gather};

    return pool_run(&files, &roll->assignment->budget, error);
}
