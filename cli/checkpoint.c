/* The file begins with the words of the command that asked the question, and its source. */
#include "cli/checkpoint.h"

#include "adversary/check/checkpoint/checkpoint.h"
#include "adversary/check/passes.h"
#include "algorithms/load.h"
#include "cli/folder.h"
#include "cli/options.h"
#include "cli/results.h"
#include "cli/terminal.h"
#include "support/file.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#define CHECKPOINT_FILE "checkpoint"

enum {
    DEFAULT_SECONDS = 180,
    SEARCH_PER_SAVE = 10,          /* a slow disk must not take most of the time */
    BYTES_WORTH_KEEPING = 4 << 20, /* a smaller one stands for a second of work */
};

const Option option_resume = {"resume", 0, "DIR",
                              "go on from the checkpoint there, with new limits"};
const Option option_save_every = {"save-every", 0, "SECONDS",
                                  "with -o, save a checkpoint so often (180)"};

/* All that is asked, and nothing that limits the run or executes anything. */
static const Option *const question_options[] = {
    &option_processes, &option_registers, &option_define, &option_ids,      &option_values,
    &option_progress,  &option_ops,       &option_atomic, &option_no_reduce};

typedef struct {
    uint32_t option; /* in question_options */
    char *value;
} Word;

struct CheckpointFile {
    const char *folder;
    char *path;
    Checkpoints hooks;
    double interval, due;
    bool cut_short, saved;

    char *algorithm, *source; /* the second is NULL for a plug-in */
    Word *words;
    size_t word_count;

    /* For --resume. */
    FILE *stream;
    Archive archive;
    GivenOption *options;
    bool loads_source;
};

static void archive_command(Archive *archive, CheckpointFile *file)
{
    archive_string(archive, &file->algorithm);
    archive_string(archive, &file->source);
    archive_count(archive, &file->word_count);
    if (archive->reading)
        file->words = NEW(Word, file->word_count);
    for (Word *word = file->words; word < file->words + file->word_count; word++) {
        ARCHIVE(archive, word->option);
        archive_string(archive, &word->value);
        archive_require(archive, word->option < COUNT_OF(question_options) && word->value);
    }
    archive_require(archive, file->algorithm != NULL);
}

static void forget_command(CheckpointFile *file)
{
    for (size_t i = 0; i < file->word_count; i++)
        release(file->words[i].value);
    release(file->words);
    release(file->algorithm);
    release(file->source);
}

static void note_command(CheckpointFile *file, const Arguments *arguments)
{
    const char *algorithm = arguments->operands[0];
    char *absolute =
        catalog_find(algorithm) || algorithm_is_standard_input(algorithm) || *algorithm == '/'
            ? NULL
            : realpath(".", NULL);

    /* No link is followed, since the candidate is named after the path. */
    file->algorithm = absolute ? folder_path(absolute, algorithm) : duplicate_string(algorithm);
    free(absolute);
    file->words = NEW(Word, arguments->option_count);
    for (size_t i = 0; i < arguments->option_count; i++)
        for (uint32_t option = 0; option < COUNT_OF(question_options); option++)
            if (strcmp(arguments->options[i].option->name, question_options[option]->name) == 0)
                file->words[file->word_count++] =
                    (Word){option, duplicate_string(arguments->options[i].value)};
}

static bool write_file(CheckpointFile *file, Passes *passes, Error *error)
{
    Output output;
    Archive archive;

    if (!output_open(&output, file->path, error))
        return false;
    if (!file->source)
        file->source = duplicate_string(passes->automaton->source);
    checkpoint_begin_writing(&archive, output.stream, error);
    archive_command(&archive, file);
    checkpoint_archive(&archive, passes);
    bool written =
        archive_end(&archive) && output_sync(&output, error) && output_commit(&output, error);
    output_abandon(&output);
    return written;
}

static void save(void *context, Passes *passes, const Error *stop)
{
    CheckpointFile *file = context;
    double started = clock_seconds();
    Error error = {0};

    if (!stop && started < file->due)
        return;
    file->cut_short = stop != NULL;
    if (write_file(file, passes, &error))
        file->saved = true;
    else
        remark("warning: %s%s\n", error.message,
               file->saved ? "; the last checkpoint is kept" : "; there is no checkpoint");

    double now = clock_seconds(), pause = (now - started) * (double)SEARCH_PER_SAVE;
    file->due = now + (pause > file->interval ? pause : file->interval);
}

static bool refuse(const CheckpointFile *file, Error *error)
{
    error_set(error, error->kind, "cannot go on from %s: %s", file->path, error->message);
    return false;
}

static bool restore(void *context, Passes *passes, Error *error)
{
    CheckpointFile *file = context;

    file->archive.error = error;
    budget_status(passes->automaton->budget, "reading the checkpoint");
    bool restored = checkpoint_archive(&file->archive, passes);
    archive_end(&file->archive);
    fclose(file->stream);
    file->stream = NULL;
    file->saved = restored;
    return restored || refuse(file, error);
}

/* The saved options come first, so that one which is given again is noticed as another question. */
static void complete_options(CheckpointFile *file, Arguments *arguments)
{
    size_t count = 0;

    file->options = NEW(GivenOption, file->word_count + arguments->option_count + 1);
    for (size_t i = 0; i < file->word_count; i++)
        file->options[count++] =
            (GivenOption){question_options[file->words[i].option], file->words[i].value};
    for (size_t i = 0; i < arguments->option_count; i++)
        file->options[count++] = arguments->options[i];
    file->options[count++] = (GivenOption){&option_folder, file->folder};
    arguments->options = file->options;
    arguments->option_count = count;
}

/* A file that is still there is read again, so that nobody takes the verdict for that of an edit.
 */
static bool complete_operand(CheckpointFile *file, Arguments *arguments, Error *error)
{
    struct stat status;

    if (arguments->operand_count > 0)
        return true;
    if (!file->source || path_has_suffix(file->algorithm, ".so") ||
        path_has_suffix(file->algorithm, ".dylib"))
        return FAIL(
            error, ERROR_INPUT,
            "it is of the plug-in %s, and a checkpoint never causes code to be loaded\nhint: if "
            "you trust it, add its path: coverup check PLUGIN --resume DIR",
            file->algorithm);
    file->loads_source =
        *file->algorithm != '/' || stat(file->algorithm, &status) != 0 || !S_ISREG(status.st_mode);
    arguments->operands = &file->algorithm;
    arguments->operand_count = 1;
    return true;
}

static bool same_folder(const char *a, const char *b)
{
    struct stat first, second;

    return stat(a, &first) == 0 && stat(b, &second) == 0 && first.st_dev == second.st_dev &&
           first.st_ino == second.st_ino;
}

static bool no_checkpoint(const CheckpointFile *file, Error *error)
{
    return FAIL(error, ERROR_INPUT,
                "cannot read %s: %s\nhint: `check -o DIR` saves a checkpoint there, and removes it "
                "once the search has ended",
                file->path, strerror(errno));
}

static bool open_saved(CheckpointFile *file, Arguments *arguments, Error *error)
{
    const char *output = argument(arguments, &option_folder);
    Arguments claim = {.options = &(GivenOption){&option_folder, file->folder}, .option_count = 1};
    struct stat status;

    if (stat(file->folder, &status) != 0)
        return no_checkpoint(file, error);
    if (output && !same_folder(output, file->folder))
        return FAIL(error, ERROR_INPUT,
                    "--resume writes to the folder that it names, so -o %s does not fit", output);
    if (!results_prepare(&claim, error))
        return false;
    if (stat(file->path, &status) == 0 && !S_ISREG(status.st_mode))
        return FAIL(error, ERROR_INPUT, "cannot go on from %s: it is no plain file", file->path);
    file->stream = fopen(file->path, "rb");
    if (!file->stream)
        return no_checkpoint(file, error);
    if (checkpoint_begin_reading(&file->archive, file->stream, error))
        archive_command(&file->archive, file);
    if (file->archive.failed || !complete_operand(file, arguments, error))
        return refuse(file, error);
    complete_options(file, arguments);
    file->hooks.restore = restore;
    return true;
}

bool checkpoint_file_open(CheckpointFile **file, Arguments *arguments, Error *error)
{
    const char *resumed = argument(arguments, &option_resume);
    const char *folder = resumed ? resumed : argument(arguments, &option_folder);
    int64_t seconds = DEFAULT_SECONDS;

    *file = NULL;
    if (!resumed && arguments->operand_count == 0)
        return FAIL(error, ERROR_INPUT, "check needs ALGORITHM\nhint: see `coverup check --help`");
    if (!argument_integer(arguments, &option_save_every, 0, INT32_MAX, &seconds, error))
        return false;
    if (!folder)
        return !argument(arguments, &option_save_every) ||
               FAIL(error, ERROR_INPUT, "--save-every needs -o, for the folder to save in");
    *file = NEW(CheckpointFile, 1);
    **file = (CheckpointFile){.folder = folder,
                              .path = folder_path(folder, CHECKPOINT_FILE),
                              .hooks = {.save = save, .context = *file},
                              .interval = (double)seconds,
                              .due = clock_seconds() + (double)seconds};
    if (resumed)
        return open_saved(*file, arguments, error);
    note_command(*file, arguments);
    return true;
}

const char *checkpoint_file_source(const CheckpointFile *file)
{
    return file && file->loads_source ? file->source : NULL;
}

static bool is_checkpoint(const char *path)
{
    FILE *stream = fopen(path, "rb");
    bool ours = stream && checkpoint_is_in(stream);

    if (stream)
        fclose(stream);
    return ours;
}

/* Forgetting --resume must not cost a night's work. */
static bool put_aside(const CheckpointFile *file, Error *error)
{
    struct stat status;

    if (lstat(file->path, &status) != 0)
        return true;
    if (!S_ISREG(status.st_mode) || !is_checkpoint(file->path))
        return FAIL(
            error, ERROR_INPUT,
            "%s is not coverup's, and would be replaced\nhint: move it, or name another folder",
            file->path);
    if (status.st_size < BYTES_WORTH_KEEPING)
        return unlink(file->path) == 0 ||
               FAIL(error, ERROR_INPUT, "cannot remove %s: %s", file->path, strerror(errno));

    char *previous = folder_path(file->folder, "previous"),
         *aside = folder_path(previous, CHECKPOINT_FILE);
    bool moved = folder_prepare(previous, error) &&
                 (rename(file->path, aside) == 0 ||
                  FAIL(error, ERROR_INPUT, "cannot write %s: %s", aside, strerror(errno)));
    if (moved)
        remark(
            "note: this run starts anew, so the checkpoint of the earlier one was moved to %s/\n",
            previous);
    release(aside);
    release(previous);
    return moved;
}

bool checkpoint_file_attach(CheckpointFile *file, CheckOptions *options, Error *error)
{
    options->checkpoints = file ? &file->hooks : NULL;
    return !file || file->hooks.restore || put_aside(file, error);
}

void checkpoint_file_close(CheckpointFile *file, bool answered)
{
    if (!file)
        return;
    if (file->saved && answered && !file->cut_short) {
        unlink(file->path);
    } else if (file->saved) {
        fflush(stdout);
        remark("note: `coverup check --resume %s` goes on from the checkpoint there\n",
               file->folder);
    }
    if (file->stream)
        fclose(file->stream);
    archive_end(&file->archive);
    forget_command(file);
    release(file->options);
    release(file->path);
    release(file);
}
