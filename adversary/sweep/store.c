#include "adversary/sweep/store.h"

#include "algorithms/warnings.h"
#include "confusion/referee/referee.h"
#include "confusion/report/document.h"
#include "confusion/report/json.h"
#include "support/allocate.h"
#include "support/field.h"
#include "support/file.h"

#include <errno.h>
#include <ftw.h>
#include <inttypes.h>
#include <sha2.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum {
    LONGEST_LABEL = 100,
    DIGEST_IN_NAME = 12,
    MAX_LIST_BYTES = 1 << 24,
    OPEN_FOLDERS = 8,
    LONGEST_FILE_NAME = 255
};

static const char LIST_FILE[] = "cell.json";

/* Of that file. The first release wrote none. What an older release took for a mistake may be right
 * in Python, so a list with a mistake has a format of its own. */
enum { LIST_FORMAT = 2, MISTAKE_FORMAT = 3 };

/* The oldest versions whose cells can be reused. A cell's name depends on this, so changing one has
 * all such cells measured again. The first release overlooked a value that a plug-in returned
 * twice. */
static const char CELLS_SINCE[] = "0.1.0", PLUGIN_CELLS_SINCE[] = "after 0.1.0";

bool store_open(Sweep *sweep, const char *folder, Error *error)
{
    const char *scratch = getenv("TMPDIR");
    Text path = {0};

    if (folder) {
        sweep->folder = duplicate_string(folder);
        return folder_prepare(folder, error);
    }
    text_printf(&path, "%s/coverup-sweep-XXXXXX", scratch && *scratch ? scratch : "/tmp");
    sweep->folder = text_take(&path);
    sweep->temporary = mkdtemp(sweep->folder) != NULL;
    return sweep->temporary ||
           FAIL(error, ERROR_INPUT, "cannot make the folder %s: %s\nhint: name one with -o",
                sweep->folder, strerror(errno));
}

bool store_lock(Sweep *sweep, Error *error)
{
    bool is_ours = folder_lock(sweep->folder, sweep->one_of_many, &sweep->lock, error);

    sweep->locked = sweep->lock >= 0;
    return is_ours;
}

static int remove_entry(const char *path, const struct stat *status, int kind, struct FTW *place)
{
    (void)status, (void)kind, (void)place;
    remove(path);
    return 0;
}

void store_close(const Sweep *sweep)
{
    if (sweep->locked)
        close(sweep->lock);
    if (sweep->temporary)
        nftw(sweep->folder, remove_entry, OPEN_FOLDERS, FTW_DEPTH | FTW_PHYS);
}

json_t *json_of_params(const Param *params, size_t count)
{
    json_t *object = json_made(json_object());

    for (size_t i = 0; i < count; i++) {
        json_t *name = json_of_text(params[i].name);

        json_put(object, json_string_value(name), json_integer(params[i].value));
        json_decref(name);
    }
    return object;
}

static void digest_of(const char *string, char hex[SHA256_DIGEST_STRING_LENGTH])
{
    SHA256Data((const uint8_t *)string, strlen(string), hex);
}

static char *setting_of(const Sweep *sweep, const Cell *cell, const Automaton *automaton)
{
    json_t *setting = json_made(json_object());
    char hex[SHA256_DIGEST_STRING_LENGTH];
    Text text = {0};

    digest_of(automaton->source ? automaton->source : automaton->plugin_digest, hex);
    json_put(setting, "coverup",
             json_of_text(automaton->plugin_digest ? PLUGIN_CELLS_SINCE : CELLS_SINCE));
    json_put(setting, "algorithm", json_of_text(automaton->name));
    json_put(setting, "digest", json_of_text(hex));
    json_put(setting, "processes", json_integer(automaton->processes));
    json_put(setting, "registers", json_integer(automaton->registers));
    json_put(setting, "params", json_of_params(automaton->params, automaton->param_count));
    if (sweep->question)
        json_put(setting, "progress",
                 json_build("[ii]", (int)cell->question.finishers, (int)cell->question.runners));
    json_put(setting, "seed", json_integer((json_int_t)sweep->seed));
    json_put(setting, "values", json_integer(sweep->values));
    json_put(setting, "max_steps", json_integer((json_int_t)sweep->budget.max_steps));
    json_put(setting, "max_memory", json_integer((json_int_t)sweep->check_memory));
    json_put(setting, "timeout", json_real(sweep->budget.timeout));
    if (sweep->ops)
        json_put(setting, "ops", json_integer(sweep->ops));
    if (sweep->atomic)
        json_put(setting, "atomic", json_true());
    text_add_json(&text, setting, JSON_COMPACT);
    json_decref(setting);
    return text_take(&text);
}

static bool is_safe_in_name(char c)
{
    return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || (c >= '0' && c <= '9') ||
           (c && strchr("_-=", c));
}

/* The digest keeps two settings apart, so that neither sweep overwrites the other's work. */
void store_identify(const Sweep *sweep, Cell *cell, const Automaton *automaton)
{
    char hex[SHA256_DIGEST_STRING_LENGTH];
    Text label = {0}, name = {0};

    cell->format = automaton->format;
    cell->setting = setting_of(sweep, cell, automaton);
    digest_of(cell->setting, hex);
    text_printf(&label, "n=%u_m=%u", automaton->processes, automaton->registers);
    for (size_t i = 0; i < automaton->param_count; i++)
        text_printf(&label, "_%s=%" PRId64, automaton->params[i].name, automaton->params[i].value);
    for (size_t i = 0; i < label.length && name.length < LONGEST_LABEL; i++)
        if (is_safe_in_name(label.data[i]))
            text_append(&name, label.data + i, 1);
    text_printf(&name, "_%.*s", DIGEST_IN_NAME, hex);
    cell->name = text_take(&name);
    text_free(&label);
}

char *store_path(const Sweep *sweep, const Cell *cell, const char *file)
{
    Text path = {0};

    text_printf(&path, "%s/cells/%s%s%s", sweep->folder, cell->name, *file ? "/" : "", file);
    return text_take(&path);
}

bool store_finish(const Sweep *sweep, const Cell *cell, json_t *reports, const char *mistake,
                  Error *error)
{
    json_t *list = json_made(json_object());
    char *path = store_path(sweep, cell, LIST_FILE);
    Text text = {0};

    json_put(list, "format", json_integer(mistake ? MISTAKE_FORMAT : LIST_FORMAT));
    json_put(list, "setting", json_loads(cell->setting, 0, NULL));
    if (mistake)
        json_put(list, "mistake", json_of_text(mistake));
    else
        json_put(list, "reports", json_incref(reports));
    text_add_json(&text, list, JSON_INDENT(1));
    text_add(&text, "\n");
    bool written = file_write(path, text.data, text.length, error);

    text_free(&text);
    release(path);
    json_decref(list);
    return written;
}

static bool same_text(const char *a, const char *b)
{
    return a && b ? strcmp(a, b) == 0 : a == b;
}

static bool is_about(const Report *report, const Automaton *automaton)
{
    bool same = same_text(report->source, automaton->source) &&
                same_text(report->plugin_digest, automaton->plugin_digest) &&
                report->processes == automaton->processes &&
                report->registers == automaton->registers &&
                report->param_count == automaton->param_count;

    for (size_t i = 0; same && i < report->param_count; i++)
        same = same_text(report->params[i].name, automaton->params[i].name) &&
               report->params[i].value == automaton->params[i].value;
    for (uint32_t i = 0; same && automaton->uses_id_values && i < report->processes; i++)
        same = report->ids[i] == automaton->ids[i];
    return same;
}

/* Only a check keeps to --ops and --atomic. */
static bool asks_the_same(const Report *report, const Sweep *sweep)
{
    return report->ops == sweep->ops &&
           (report->atomic == sweep->atomic || (!report->atomic && !report->coverage.present));
}

/* Some arise only in the runs of some cells. They are merged as an automaton's are, so that it does
 * not matter which cell ends first. */
static void gather_warnings(Sweep *sweep, const Report *report)
{
    Automaton all = {.warnings = sweep->warnings, .warning_count = sweep->warning_count};

    for (size_t i = 0; i < report->warning_count; i++)
        warnings_add(&all, &report->warnings[i]);
    sweep->warnings = all.warnings;
    sweep->warning_count = all.warning_count;
}

/* A sweep gives today's verdicts. Format 1 called some right results bad. Before format 3 some
 * sources were read in another way than Python reads them, and warnings were guessed. */
static bool bring_up_to_date(Report *report, const Automaton *automaton, uint32_t needed,
                             Error *error)
{
    if (report->format < 3 && needed >= 3)
        return FAIL(error, ERROR_INPUT, "a report rests on an older reading of the source");
    if (report->format < 3) {
        warnings_free(report->warnings, report->warning_count);
        report->warnings = NULL;
        report->warning_count = 0;
    }
    report->format = REPORT_FORMAT;
    report_adopt_facts(report, automaton);
    return true;
}

static bool gather_report(Sweep *sweep, Cell *cell, const char *file, Automaton *automaton,
                          Error *error)
{
    char *path = store_path(sweep, cell, file);
    Report report = {0};
    bool valid = report_load(&report, path, error) &&
                 ((is_about(&report, automaton) && asks_the_same(&report, sweep)) ||
                  FAIL(error, ERROR_INPUT, "%s is about another candidate or question", path));

    valid = valid && bring_up_to_date(&report, automaton, cell->format, error) &&
            (!report_refutes(&report) || referee_witness(&report, automaton, error)) &&
            findings_add(&cell->findings, &report, file, error);
    if (valid)
        gather_warnings(sweep, &report);
    report_free(&report);
    release(path);
    return valid;
}

static bool gather_reports(Sweep *sweep, Cell *cell, const Field *reports)
{
    Budget budget = {.interrupted = sweep->budget.interrupted};
    Automaton *automaton = cell_load(sweep, cell, &budget, reports->error);
    bool valid = automaton && field_array(reports, 1, MAX_LIST_BYTES);

    for (size_t i = 0; valid && i < json_array_size(reports->json); i++) {
        Field name = field_element(reports, i);
        char *file = NULL;

        valid = field_string(&name, LONGEST_FILE_NAME, &file) &&
                (!strchr(file, '/') || FIELD_FAIL(&name, "should be a name without a folder")) &&
                gather_report(sweep, cell, file, automaton, reports->error);
        release(file);
    }
    if (!valid)
        findings_free(&cell->findings);
    automaton_free(automaton);
    return valid;
}

/* That release could refute nothing that grows, and refused more sources. So its cell is reused
 * only if it has no mistake and leaves nothing undecided. */
static bool gather_from_first_release(Sweep *sweep, Cell *cell, const Field *list)
{
    if (!gather_reports(sweep, cell, MEMBER(list, "reports")))
        return false;
    Facts undecided = findings_undecided(&cell->findings, cell->processes);

    release(undecided.items);
    if (undecided.count == 0)
        return true;
    findings_free(&cell->findings);
    return FIELD_FAIL(list, "is from a release with a weaker attack");
}

static bool gather_list(Sweep *sweep, Cell *cell, const Field *list)
{
    if (!field_object(list))
        return false;
    json_t *setting = json_made(json_loads(cell->setting, 0, NULL));
    bool same = json_equal(setting, MEMBER(list, "setting")->json);

    json_decref(setting);
    if (!same)
        return FIELD_FAIL(MEMBER(list, "setting"), "is not that of this cell");
    if (!MEMBER(list, "format")->json)
        return gather_from_first_release(sweep, cell, list);
    if (!MEMBER(list, "mistake")->json)
        return gather_reports(sweep, cell, MEMBER(list, "reports"));
    if (json_integer_value(MEMBER(list, "format")->json) < MISTAKE_FORMAT)
        return FIELD_FAIL(list, "is from a release that ran less of Python");
    return field_string(MEMBER(list, "mistake"), MAX_LIST_BYTES, &cell->mistake);
}

bool store_gather(Sweep *sweep, Cell *cell, Error *error)
{
    char *path = store_path(sweep, cell, LIST_FILE);
    Field list = {.key = path, .error = error};
    Document document = {0};
    Text bytes = {0};

    if (file_read(path, "a cell's list", MAX_LIST_BYTES, &bytes, error)) {
        text_normalize(&bytes);
        if (document_parse(&document, path, &bytes, error)) {
            list.json = document.root;
            cell->finished = gather_list(sweep, cell, &list);
        }
    }
    document_free(&document);
    text_free(&bytes);
    release(path);
    return cell->finished;
}
