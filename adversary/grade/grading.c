/* The rules come first, at every size, since they cost nothing. Then each size meets an attack, a
 * check and, if that does not finish, checks with a rising bound on operations. */
#include "adversary/grade/grading.h"

#include "adversary/attack.h"
#include "adversary/check/check.h"
#include "adversary/grade/submission.h"
#include "confusion/problem/problem.h"
#include "confusion/report/headline.h"
#include "support/allocate.h"

#include <assert.h>
#include <string.h>

enum {
    LONGEST_UNSHRUNK = 24, /* steps of a witness that a student can follow as it is */
    FEWEST_STEPS = 1000,   /* an attack that is out of time or memory before these met a hang */
};

/* What to run at the size at hand. {0} is an attack. */
typedef struct {
    bool checks, shrinks, safety_only;
    uint32_t ops;
} Request;

typedef struct {
    Grading *grading;
    const Assignment *assignment;
    Submission submission;
    const Size *size; /* at hand */
    bool *unproved;   /* by size */
    Text obstacle;    /* why the first of those is not proved */
    bool settled;     /* the grade is a fail or an error */
} Grader;

const char *grade_name(Grade grade)
{
    static const char *const names[GRADE_COUNT] = {"pass", "not-refuted", "fail", "error"};

    return names[grade];
}

static void attempt_free(Attempt *attempt)
{
    if (!attempt)
        return;
    report_free(&attempt->report);
    automaton_free(attempt->automaton);
    release(attempt);
}

static bool is_interrupted(const Grader *grader)
{
    const volatile sig_atomic_t *flag = grader->assignment->budget.interrupted;

    return flag && *flag;
}

/* Replaces the grade so far, and takes over the evidence, which may be NULL. */
static Text *give_grade(Grader *grader, Grade grade, Attempt *evidence)
{
    Grading *grading = grader->grading;

    if (grading->evidence != evidence)
        attempt_free(grading->evidence);
    grading->evidence = evidence;
    grading->grade = grade;
    grader->settled = grade == GRADE_FAIL || grade == GRADE_ERROR;
    text_clear(&grading->reason);
    text_clear(&grading->details);
    return &grading->reason;
}

static void end_sentence(Text *text)
{
    if (text->length > 0 && !strchr(".?", text->data[text->length - 1]))
        text_add(text, ".");
}

static void add_first_line(Text *text, const char *message)
{
    text_append(text, message, strcspn(message, "\n"));
    end_sentence(text);
}

static void give_error(Grader *grader, const Error *mistake)
{
    Text *reason = give_grade(grader, GRADE_ERROR, NULL);

    if (grader->size)
        text_printf(reason, "For n = %u: ", grader->size->processes);
    add_first_line(reason, mistake->message);
    if (strchr(mistake->message, '\n'))
        text_add(&grader->grading->details, mistake->message);
}

static void give_verdict(Grader *grader, Grade grade, Attempt *evidence)
{
    const Report *report = &evidence->report;
    Text *reason = give_grade(grader, grade, evidence);

    text_printf(reason, "For n = %u: ", report->processes);
    report_headline(reason, report);
    report_details(&grader->grading->details, report);
}

/* It is asked again after each search, since a run may raise warnings. */
static bool keeps_rules(Grader *grader, const Automaton *automaton)
{
    Report *identity = &grader->grading->identity;
    Text rule = {0};

    if (!identity->source || automaton->warning_count > identity->warning_count)
        report_identify(identity, automaton);
    if (!submission_breaks_rule(&rule, grader->assignment, grader->size, automaton) &&
        grader->assignment->strict && automaton->warning_count > 0) {
        text_printf(&rule,
                    "It must have no warning, but line %u has one: ", automaton->warnings[0].line);
        add_first_line(&rule, automaton->warnings[0].message);
    }
    bool keeps = rule.length == 0;
    if (!keeps)
        text_add(give_grade(grader, GRADE_FAIL, NULL), rule.data);
    text_free(&rule);
    return keeps;
}

static void check_rules(Grader *grader)
{
    Budget budget;
    Error mistake = {0};
    Automaton *automaton =
        submission_load(&grader->submission, grader->assignment, grader->size, &budget, &mistake);

    if (automaton) {
        keeps_rules(grader, automaton);
    } else {
        if (mistake.kind == ERROR_BUDGET)
            error_set(&mistake, ERROR_BUDGET, "It does not finish loading: %s", mistake.message);
        if (grader->size == grader->assignment->sizes)
            grader->size = NULL; /* Most likely the size has nothing to do with it. */
        give_error(grader, &mistake);
    }
    automaton_free(automaton);
}

/* `mistake` stays empty unless the submission fails. */
static Attempt *search(const Grader *grader, Request request, Error *mistake)
{
    const Assignment *assignment = grader->assignment;
    Attempt *attempt = NEW(Attempt, 1);
    bool done = false;

    attempt->automaton =
        submission_load(&grader->submission, assignment, grader->size, &attempt->budget, mistake);
    if (attempt->automaton && request.checks) {
        CheckOptions options = {.progress = grader->size->progress,
                                .values = assignment->values,
                                .ops = request.ops,
                                .atomic = assignment->atomic,
                                .threads = 1};
        done = check(attempt->automaton, &options, &attempt->report, mistake);
    } else if (attempt->automaton) {
        AttackOptions options = {.progress = request.safety_only ? (Progress){0, 0}
                                                                 : grader->size->progress,
                                 .seed = assignment->seed,
                                 .shrink = request.shrinks};
        Story story = {0};

        done = attack(attempt->automaton, &options, &attempt->report, &story, mistake);
        story_free(&story);
    }
    if (done)
        mistake->kind = ERROR_NONE;
    assert(done || mistake->kind != ERROR_NONE);
    return attempt;
}

static void note_tried(Grader *grader, const char *command, const Attempt *attempt,
                       const Error *mistake)
{
    Text *tried = &grader->grading->tried;

    text_add(tried, command);
    if (attempt->report.ops)
        text_printf(tried, " --ops %u", attempt->report.ops);
    text_printf(tried, " %s",
                mistake->kind != ERROR_NONE ? "error" : verdict_name(attempt->report.verdict));
}

/* Gives back another attack's attempt if that has a witness, and frees the one that is left. */
static Attempt *try_for_better(const Grader *grader, Attempt *attempt, Request request)
{
    Error ignored = {0};
    Attempt *other = search(grader, request, &ignored);
    bool better = ignored.kind == ERROR_NONE && report_has_witness(&other->report);

    attempt_free(better ? attempt : other);
    return better ? other : attempt;
}

/* A student whose file is unsafe should hear of that first. Shrinking that runs out of time would
 * lose the witness, so it gets an attack of its own too. */
static Attempt *improve_witness(Grader *grader, Attempt *attempt)
{
    if (verdict_has_loop(attempt->report.verdict)) {
        attempt = try_for_better(grader, attempt, (Request){.safety_only = true});
        text_printf(&grader->grading->tried, ", attack --progress none %s",
                    verdict_has_loop(attempt->report.verdict)
                        ? verdict_name(VERDICT_INCONCLUSIVE)
                        : verdict_name(attempt->report.verdict));
    }
    const Report *report = &attempt->report;
    Request shrinking = {.shrinks = true, .safety_only = report->progress.runners == 0};

    return report->witness.prefix.count + report->witness.loop.count > LONGEST_UNSHRUNK
               ? try_for_better(grader, attempt, shrinking)
               : attempt;
}

/* A spent budget names the option that raises it. */
static bool met_a_hang(const Attempt *attempt, Error *mistake)
{
    const char *reason = attempt->report.reason;
    bool memory = strstr(reason, "--max-memory") != NULL;

    if (attempt->budget.steps >= FEWEST_STEPS || (!memory && !strstr(reason, "--timeout")))
        return false;
    error_set(mistake, ERROR_BUDGET, "It %s before it has taken %d steps.",
              memory ? "runs out of memory" : "hangs, and runs out of time,", FEWEST_STEPS);
    return true;
}

/* Whether a check could add anything: to a dilemma or a mistake it may add a run. */
static bool try_attack(Grader *grader)
{
    Error mistake = {0};
    Attempt *attempt = search(grader, (Request){0}, &mistake);

    note_tried(grader, "attack", attempt, &mistake);
    bool goes_on = attempt->automaton && keeps_rules(grader, attempt->automaton);
    if (goes_on && mistake.kind == ERROR_NONE && report_refutes(&attempt->report)) {
        give_verdict(grader, GRADE_FAIL, improve_witness(grader, attempt));
        return !report_has_witness(&grader->grading->evidence->report);
    }
    if (goes_on && mistake.kind == ERROR_NONE)
        goes_on = !met_a_hang(attempt, &mistake);
    if (mistake.kind != ERROR_NONE && !grader->settled)
        give_error(grader, &mistake);
    attempt_free(attempt);
    return goes_on;
}

/* Without a progress condition, a file whose operations never end would be safe. */
static const Signature *never_ending(const Report *report)
{
    OperationSet callable = 0;

    for (uint32_t process = 0; process < report->processes; process++)
        callable |= interface_callable(&report->interface, process);
    for (uint32_t i = 0; i < report->interface.operation_count; i++)
        if ((callable & ~report->coverage.completed) >> i & 1)
            return &report->interface.operations[i];
    return NULL;
}

static void take_proof(Grader *grader, Attempt *attempt)
{
    const Signature *endless = never_ending(&attempt->report);

    if (endless) {
        text_printf(give_grade(grader, GRADE_FAIL, attempt),
                    "For n = %u: no call of %s() ever ends, in any run.", grader->size->processes,
                    endless->function);
        return;
    }
    grader->unproved[grader->size - grader->assignment->sizes] = false;
    give_grade(grader, GRADE_PASS, attempt);
}

static Verdict try_check(Grader *grader, uint32_t ops)
{
    Error mistake = {0};
    Attempt *attempt = search(grader, (Request){.checks = true, .ops = ops}, &mistake);
    Grading *grading = grader->grading;
    Verdict verdict = mistake.kind != ERROR_NONE ? VERDICT_ERROR : attempt->report.verdict;

    text_add(&grading->tried, ", ");
    note_tried(grader, "check", attempt, &mistake);
    if (verdict == VERDICT_INCONCLUSIVE && !ops && grader->obstacle.length == 0)
        report_headline(&grader->obstacle, &attempt->report);
    if (attempt->automaton && !keeps_rules(grader, attempt->automaton)) {
        verdict = VERDICT_ERROR;
    } else if (report_refutes(&attempt->report)) {
        give_verdict(grader, GRADE_FAIL, attempt);
    } else if (verdict == VERDICT_ERROR && grading->grade != GRADE_FAIL) {
        give_error(grader, &mistake);
        grading->evidence = report_has_witness(&attempt->report) ? attempt : NULL;
    } else if (verdict == VERDICT_HOLDS && !ops && !grader->settled) {
        take_proof(grader, attempt);
    }
    if (grading->evidence != attempt)
        attempt_free(attempt);
    return verdict;
}

/* The bounds are 1, 2, 4 and so on, and at last the assignment's. Then 0. */
static uint32_t next_bound(const Assignment *assignment, uint32_t ops)
{
    if (ops >= assignment->ops)
        return 0;
    return ops == 0 ? 1 : 2 * ops < assignment->ops ? 2 * ops : assignment->ops;
}

/* Then a bound on operations changes nothing. */
static bool is_one_shot(const Interface *interface)
{
    for (uint32_t i = 0; i < interface->operation_count; i++)
        if (interface->operations[i].next)
            return false;
    return true;
}

static void search_size(Grader *grader)
{
    const Assignment *assignment = grader->assignment;
    Text *tried = &grader->grading->tried;

    text_printf(tried, "%sn = %u: ", tried->length ? "; " : "", grader->size->processes);
    if (!try_attack(grader) || try_check(grader, 0) != VERDICT_INCONCLUSIVE ||
        is_one_shot(&grader->size->reference.interface))
        return;
    for (uint32_t ops = next_bound(assignment, 0); ops; ops = next_bound(assignment, ops))
        if (try_check(grader, ops) != VERDICT_HOLDS)
            return;
}

static void conclude(Grader *grader)
{
    const Assignment *assignment = grader->assignment;
    Attempt *last_proof = grader->grading->evidence;

    if (memchr(grader->unproved, true, assignment->size_count)) {
        Text *reason = give_grade(grader, GRADE_NOT_REFUTED, NULL);

        text_add(reason, "No witness was found, but nothing is proved for ");
        assignment_add_sizes(reason, assignment, grader->unproved);
        text_add(reason, ": ");
        const char *obstacle = text_string(&grader->obstacle);

        /* What follows a semicolon is advice on options, which is not for a student. */
        text_append(reason, obstacle, strcspn(obstacle, ";"));
        end_sentence(reason);
        return;
    }
    assert(last_proof && last_proof->report.verdict == VERDICT_HOLDS && !last_proof->report.ops);
    Text *reason = give_grade(grader, GRADE_PASS, last_proof);

    text_add(reason, "Proved for ");
    assignment_add_sizes(reason, assignment, NULL);
    text_add(reason, ": ");
    report_headline(reason, &last_proof->report);
    report_details(&grader->grading->details, &last_proof->report);
}

static void for_each_size(Grader *grader, void (*examine)(Grader *grader))
{
    const Assignment *assignment = grader->assignment;

    for (size_t i = 0; i < assignment->size_count && !grader->settled && !is_interrupted(grader);
         i++) {
        grader->size = &assignment->sizes[i];
        examine(grader);
    }
}

bool grade_file(Grading *grading, const Assignment *assignment, const char *path, Error *error)
{
    Grader grader = {.grading = grading,
                     .assignment = assignment,
                     .unproved = NEW(bool, assignment->size_count)};
    Error mistake = {0};

    for (size_t i = 0; i < assignment->size_count; i++)
        grader.unproved[i] = true;
    if (!submission_read(&grader.submission, assignment, path, &mistake))
        give_error(&grader, &mistake);
    for_each_size(&grader, check_rules);
    if (grader.settled)
        text_add(&grading->tried, grading->grade == GRADE_FAIL ? "rules broken" : "loading failed");
    for_each_size(&grader, search_size);
    bool interrupted = is_interrupted(&grader);
    if (!grader.settled && !interrupted)
        conclude(&grader);
    submission_free(&grader.submission);
    text_free(&grader.obstacle);
    release(grader.unproved);
    return !interrupted || FAIL(error, ERROR_BUDGET, "the run was interrupted");
}

void grading_free(Grading *grading)
{
    attempt_free(grading->evidence);
    report_free(&grading->identity);
    text_free(&grading->reason);
    text_free(&grading->details);
    text_free(&grading->tried);
}

double grading_longest_time(const Assignment *assignment)
{
    /* At each size a load, an attack and a check; and once two loads, two attacks and a page. */
    size_t searches = 3;

    for (uint32_t ops = next_bound(assignment, 0); ops; ops = next_bound(assignment, ops))
        searches++;

    /* The referee may go on until twice the limit. */
    return 2 * assignment->budget.timeout * (double)(searches * assignment->size_count + 5);
}
