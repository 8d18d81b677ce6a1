/* coverup graph: draws the stages, the witness or the proof of a report, or a confusion typed as
 * DOT. */
#include "cli/graph/pictures.h"
#include "cli/options.h"
#include "cli/terminal.h"
#include "confusion/referee/referee.h"
#include "confusion/report/json.h"
#include "support/file.h"
#include "support/limits.h"
#include "viz/figure/dot/read.h"
#include "viz/figure/series.h"
#include "viz/render.h"

#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#define FORMATS "dot, svg, png, pdf or tikz"

static const Option option_stage = {"stage", 0, "K|all",
                                    "a report's stage, from 1 (default: the last)"};
static const Option option_uncovered = {"uncovered", 0, "REGISTER|all",
                                        "show the corner that covers all of S but this one"};
static const Option option_no_caption = {"no-caption", 0, NULL, "draw the figure alone"};
static const Option option_format = {"format", 'T', "FORMAT", FORMATS " (default: by -o)"};
static const Option option_output = {"output", 'o', "PATH",
                                     "write this file; with `all`, write in this folder"};

typedef struct {
    const Arguments *arguments;
    const char *input, *plugin, *output; /* the last two may be NULL */
    bool every_stage;
    PictureRequest picture; /* its `option` is NULL for a confusion */
    Choice choice;
    Format format;
    Budget budget;
    Error *error;
} Job;

static bool is_all(const Job *job, const Option *option)
{
    const char *value = argument(job->arguments, option);
    return value && strcmp(value, "all") == 0;
}

static bool wants_folder(const Job *job)
{
    return job->every_stage || job->choice.every_corner;
}

/* What follows the last dot in the file's own name, or NULL. */
static const char *extension_of(const char *path)
{
    const char *slash = strrchr(path, '/'), *name = slash ? slash + 1 : path;
    const char *dot = strrchr(name, '.');
    return dot && dot > name && dot[1] ? dot + 1 : NULL;
}

static bool choose_format(Job *job)
{
    const char *name = argument(job->arguments, &option_format);
    const char *extension = job->output && !wants_folder(job) ? extension_of(job->output) : NULL;

    job->format = job->picture.option || wants_folder(job) ? FORMAT_SVG : FORMAT_DOT;
    if (name && !format_parse(name, &job->format))
        return FAIL(job->error, ERROR_INPUT, "-T takes " FORMATS ", not '%s'", name);
    if (!name && extension && !format_parse(extension, &job->format))
        return FAIL(
            job->error, ERROR_INPUT,
            "-o %s: coverup cannot write .%s, only " FORMATS "\n"
            "hint: end the name in .dot, .svg, .png, .pdf or .tex, or give the format with -T",
            job->output, extension);
    return job->format != FORMAT_DOT || !job->picture.option ||
           job->picture.option == &option_covering ||
           FAIL(job->error, ERROR_INPUT, "a timeline can be svg, png, pdf or tikz, but not dot");
}

static bool is_same_file(const char *path, const struct stat *input)
{
    struct stat status;
    return stat(path, &status) == 0 && S_ISREG(input->st_mode) && input->st_dev == status.st_dev &&
           input->st_ino == status.st_ino;
}

static bool check_file(const Job *job, const char *path)
{
    struct stat input;
    bool found = (strcmp(job->input, "-") == 0 ? fstat(STDIN_FILENO, &input)
                                               : stat(job->input, &input)) == 0;

    if ((found && is_same_file(path, &input)) ||
        (job->plugin && stat(job->plugin, &input) == 0 && is_same_file(path, &input)))
        return FAIL(job->error, ERROR_INPUT, "writing %s would overwrite the input", path);
    return file_check_writable(path, job->error);
}

/* It creates nothing, since the input may still be refused. */
static bool check_folder(const Job *job)
{
    const char *option = job->every_stage ? "--stage" : "--uncovered";
    struct stat status;
    Format format;

    if (!job->output)
        return FAIL(job->error, ERROR_INPUT,
                    "%s all writes several files\nhint: name a folder with -o", option);
    const char *extension = extension_of(job->output);
    if (stat(job->output, &status) == 0 ? !S_ISDIR(status.st_mode)
                                        : extension && format_parse(extension, &format))
        return FAIL(job->error, ERROR_INPUT,
                    "%s all writes several files, so -o needs a folder, not the file %s\n"
                    "hint: give the format with -T",
                    option, job->output);
    return true;
}

static bool prepare_output(Job *job)
{
    if (!choose_format(job))
        return false;
    if (wants_folder(job))
        return check_folder(job);
    if (job->output)
        return check_file(job, job->output);
    return (job->format != FORMAT_PNG && job->format != FORMAT_PDF) || !isatty(STDOUT_FILENO) ||
           FAIL(job->error, ERROR_INPUT, "this format is not text\nhint: name a file with -o");
}

static bool deliver(const Job *job, const char *path, const Text *bytes)
{
    if (path)
        return file_write(path, bytes->data, bytes->length, job->error);
    fwrite(bytes->data, 1, bytes->length, stdout); /* main checks the stream */
    return true;
}

static bool draw_frame(const Job *job, const Series *series, size_t index, const char *path)
{
    Text bytes = {0};
    bool drawn =
        series_draw(series, index, job->format, &bytes, job->error) && deliver(job, path, &bytes);

    text_free(&bytes);
    return drawn;
}

/* Returns the file's own name, which ends the path. */
static const char *frame_path(const Job *job, const Series *series, size_t index, Text *path)
{
    text_clear(path);
    text_printf(path, "%s%s", job->output, path_has_suffix(job->output, "/") ? "" : "/");
    size_t folder = path->length;
    series_name_frame(series, index, job->every_stage, path);
    text_printf(path, ".%s", format_extension(job->format));
    return path->data + folder;
}

static void tell_frames(const Job *job, const Series *series, Text *path)
{
    terminal_clear_progress();
    say(STYLE_PLAIN, "Wrote %zu file%s in %s: %s", series->count, series->count == 1 ? "" : "s",
        job->output, frame_path(job, series, 0, path));
    if (series->count > 1)
        say(STYLE_PLAIN, " to %s", frame_path(job, series, series->count - 1, path));
    say(STYLE_PLAIN, "\n");
    if (!job->every_stage || job->choice.every_corner)
        return;
    text_clear(path);
    text_printf(path, "%s/stage-%zu.%s", job->output, job->choice.last_stage + 1,
                format_extension(job->format));
    if (access(path->data, F_OK) == 0)
        remark("note: %s is from an earlier run with more stages, and was left alone\n",
               path->data);
}

/* Every name is checked before any file is replaced. */
static bool draw_frames(Job *job, const Series *series)
{
    Text path = {0};
    bool drawn = folder_prepare(job->output, job->error);

    for (size_t i = 0; drawn && i < series->count; i++) {
        frame_path(job, series, i, &path);
        drawn = check_file(job, path.data);
    }
    for (size_t i = 0; drawn && i < series->count; i++) {
        frame_path(job, series, i, &path);
        budget_status(&job->budget, "drawing figure %zu of %zu", i + 1, series->count);
        drawn = budget_poll(&job->budget, job->error) && draw_frame(job, series, i, path.data);
        if (!drawn && i > 0)
            error_append(job->error, "\nOnly the first %zu of %zu files were written.", i,
                         series->count);
    }
    if (drawn)
        tell_frames(job, series, &path);
    text_free(&path);
    return drawn;
}

/* A register that is called `all` keeps its name. */
static void choose_corners(Job *job, const Figure *figure)
{
    Choice *choice = &job->choice;

    choice->every_corner =
        is_all(job, &option_uncovered) && register_named(figure, "all") == NO_REGISTER;
    choice->uncovered = choice->every_corner ? NULL : argument(job->arguments, &option_uncovered);
}

static bool draw_series(Job *job)
{
    Series series;
    bool drawn = series_plan(&series, &job->choice, job->error) ||
                 FAIL(job->error, job->error->kind, "%s: %s", job->input, job->error->message);

    drawn = drawn && (wants_folder(job) ? draw_frames(job, &series)
                                        : draw_frame(job, &series, 0, job->output));
    series_free(&series);
    return drawn;
}

/* A picture may state a verdict only once the referee has accepted it. */
static bool replay(Job *job, Report *report)
{
    if (referee_report(report, job->plugin, &job->budget, NULL, job->error))
        return true;
    if (job->error->kind == ERROR_REJECTED)
        error_set(job->error, ERROR_REJECTED, "%s is rejected at %s", job->input,
                  job->error->message);
    return false;
}

static bool draw_stages(Job *job, Report *report)
{
    int64_t count = (int64_t)report->stage_count, stage = count;
    Choice *choice = &job->choice;

    if (count == 0)
        return FAIL(job->error, ERROR_REJECTED,
                    "%s has no confusion: its verdict, \"%s\", came without one%s", job->input,
                    verdict_name(report->verdict),
                    report_has_witness(report)
                        ? "\nhint: --timeline draws its witness, and --covering a covering proof"
                        : "\nhint: --covering draws a covering proof");
    if (!job->every_stage &&
        !argument_integer(job->arguments, &option_stage, 1, count, &stage, job->error)) {
        error_append(job->error, "\nhint: --stage all draws every stage");
        return false;
    }
    choice->report = report;
    choice->first_stage = job->every_stage ? 1 : (size_t)stage;
    choice->last_stage = (size_t)stage;
    choose_corners(job, &(Figure){.graph = &report->stages[0].graph,
                                  .register_names = (const char *const *)report->register_names});
    bool states_verdict = report->verdict == VERDICT_DILEMMA && stage == count &&
                          !choice->no_caption && (!report->plugin_digest || job->plugin);
    return prepare_output(job) && (!states_verdict || replay(job, report)) && draw_series(job);
}

static bool draw_picture(Job *job, Report *report)
{
    PictureRequest *request = &job->picture;
    Drawing drawing = {0};
    Text bytes = {0};

    if (!picture_check(request, report, job->error) || !prepare_output(job) ||
        (picture_needs_witness(request) && !replay(job, report)))
        return false;
    request->view.sheet.for_slides = job->format == FORMAT_TIKZ;
    request->view.sheet.no_caption = job->choice.no_caption;
    bool drawn = picture_draw(request, report, &job->budget, &drawing, job->error) &&
                 render(&drawing, job->format, &bytes, job->error) &&
                 deliver(job, job->output, &bytes);
    drawing_free(&drawing);
    text_free(&bytes);
    return drawn;
}

/* Ctrl-C is caught only once the input has been read, so that it can end a wait for the input. */
static bool draw_report(Job *job, Text *bytes)
{
    Report report = {0};
    bool drawn = report_parse(&report, job->input, bytes, job->error) &&
                 options_budget(job->arguments, &job->budget, job->error) &&
                 (job->picture.option ? draw_picture : draw_stages)(job, &report);

    report_free(&report);
    return drawn;
}

static bool draw_typed(Job *job, Text *bytes)
{
    const Option *misfit =
        argument(job->arguments, &option_stage) ? &option_stage : job->picture.option;
    TypedGraph typed;

    if (!dot_read(&typed, job->input, bytes, job->error))
        return false;
    remark("%s", typed.warnings);
    job->choice.typed = typed_graph_figure(&typed);
    job->choice.first_stage = job->choice.last_stage = 1;
    choose_corners(job, &job->choice.typed);
    bool drawn = ((!misfit && !job->plugin) ||
                  FAIL(job->error, ERROR_INPUT, "%s%s is for a report, and %s is one graph",
                       misfit ? "--" : "a plug-in", misfit ? misfit->name : "", job->input)) &&
                 options_budget(job->arguments, &job->budget, job->error) && prepare_output(job) &&
                 draw_series(job);
    typed_graph_free(&typed);
    return drawn;
}

/* In any encoding, a report's first visible character is a brace, and a graph's is not. */
static bool is_report(const Text *bytes)
{
    for (size_t i = 0; i < bytes->length; i++) {
        if (bytes->data[i] > ' ' && bytes->data[i] <= '~')
            return bytes->data[i] == '{';
    }
    return false;
}

static bool read_and_draw(Job *job)
{
    bool dot = path_has_suffix(job->input, ".dot") || path_has_suffix(job->input, ".gv");
    Text bytes = {0};

    if (!picture_request(&job->picture, job->arguments, job->error))
        return false;
    if (job->picture.option &&
        (argument(job->arguments, &option_stage) || argument(job->arguments, &option_uncovered)))
        return FAIL(job->error, ERROR_INPUT,
                    "--%s draws no confusion, so it takes neither --stage nor --uncovered",
                    job->picture.option->name);
    bool drawn = file_read(strcmp(job->input, "-") == 0 ? "/dev/stdin" : job->input,
                           dot ? "a DOT file" : "a report", dot ? MAX_DOT_BYTES : MAX_REPORT_BYTES,
                           &bytes, job->error) &&
                 (is_report(&bytes) ? draw_report : draw_typed)(job, &bytes);
    text_free(&bytes);
    return drawn;
}

static int run(const Arguments *arguments)
{
    Error error = {0};
    Job job = {.arguments = arguments,
               .input = arguments->operands[0],
               .plugin = arguments->operand_count > 1 ? arguments->operands[1] : NULL,
               .output = argument(arguments, &option_output),
               .choice = {.no_caption = argument(arguments, &option_no_caption) != NULL},
               .error = &error};

    job.every_stage = is_all(&job, &option_stage);
    bool drawn = read_and_draw(&job);
    terminal_clear_progress();
    return drawn ? EXIT_ESTABLISHED : complain(&error);
}

const Command command_graph = {
    .name = "graph",
    .operands = "REPORT.json|GRAPH.dot [PLUGIN]",
    .least_operands = 1,
    .most_operands = 2,
    .summary = "draw a confusion graph, a timeline or a covering",
    .description =
        "Draws a stage of a report, or a graph typed as DOT: a node for each register, and an\n"
        "edge for each process that may cover either of its ends. - reads standard input.\n"
        "\n"
        "With `all` it writes a file for each stage or corner, all on one canvas, for overlays.\n"
        "--timeline replays the witness first, and --covering and --runs run the proof again.\n"
        "For those, a report about a plug-in needs its file. In TikZ they fit 16:9 beamer frames.\n"
        "If neither -T nor -o names a format, one graph is dot, and anything else is svg.\n"
        "\n"
        "Exit status: 0 drawn; 1 the report has no such thing, with the reason; 2 bad input;\n"
        "3 a budget ran out.\n",
    .examples = "coverup graph out/report.json -o last.svg\n"
                "coverup graph out/report.json --stage 2 --uncovered r1 -o corner.pdf\n"
                "coverup graph out/report.json --stage all -T pdf --no-caption -o slides\n"
                "coverup graph out/report.json --timeline -o witness.png\n"
                "coverup graph out/report.json --steps 5..12 -o part.tex\n"
                "coverup graph out/report.json --covering -o covering.svg\n"
                "echo 'graph { r0 -- r1 [label=p1]; r2 }' | coverup graph - -T tikz\n",
    .options = (const Option *const[]){&option_stage, &option_uncovered, PICTURE_OPTIONS,
                                       &option_no_caption, &option_format, &option_output,
                                       BUDGET_OPTIONS, NULL},
    .run = run,
};
