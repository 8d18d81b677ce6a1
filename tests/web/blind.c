/* usage: blind LEVEL.json
 * Plays a level without understanding it, with the page's judge, and prints what wins.
 *
 * The file is a Request of web/levels/types.js whose `moves` are the level's buttons. It adds:
 *   short    every sequence of so many presses is tried
 *   cycle    and every sequence of so many, repeated for LONGEST_PLAY presses
 *   random   and so many seeded plays of `patience` presses
 * The reply has the first sequence that wins, as indices of buttons, and how many random plays did.
 */
#include "support/allocate.h"
#include "web/levels/judge/goal.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { LONGEST_PLAY = 40 };

typedef struct {
    Board board;
    Field buttons, conditions;
    size_t button_count;
    size_t pressed[LONGEST_PLAY];
} Player;

/* A position of the board to come back to. */
typedef struct {
    size_t positions[MOST_RUNS];
    Moment moment;
} Saved;

static Saved save(const Board *board)
{
    Saved saved = {.moment = game_moment(board->session.game)};

    memcpy(saved.positions, board->positions, sizeof saved.positions);
    return saved;
}

static void restore(Board *board, const Saved *saved)
{
    memcpy(board->positions, saved->positions, sizeof saved->positions);
    game_take_back(board->session.game, saved->moment);
}

/* Whether it changed anything. As on the page, a move that is refused does not. */
static bool press(Player *player, size_t button)
{
    Saved before = save(&player->board);

    if (!board_move(&player->board, ELEMENT(&player->buttons, button)))
        restore(&player->board, &before);
    return memcmp(before.positions, player->board.positions, sizeof before.positions) != 0;
}

static bool has_won(Player *player)
{
    Goal goal = goal_new(&player->board);
    bool met = true;

    for (size_t i = 0; met && i < json_array_size(player->conditions.json); i++) {
        if (!goal_judge(&goal, ELEMENT(&player->conditions, i), &met)) {
            fprintf(stderr, "%s\n", player->conditions.error->message);
            exit(EXIT_FAILURE);
        }
    }
    goal_free(&goal);
    return met;
}

/* Each of these returns how many of `pressed` win, or 0. */

static size_t try_sequences(Player *player, size_t made, size_t length)
{
    Saved before = save(&player->board);
    size_t wins = 0;

    for (size_t button = 0; !wins && made < length && button < player->button_count; button++) {
        player->pressed[made] = button;
        if (press(player, button))
            wins = has_won(player) ? made + 1 : try_sequences(player, made + 1, length);
        restore(&player->board, &before);
    }
    return wins;
}

static size_t try_pressed(Player *player, size_t length, size_t period)
{
    Saved before = save(&player->board);
    size_t wins = 0, idle = 0;

    for (size_t i = 0; !wins && i < length && idle < period; i++) {
        idle = press(player, player->pressed[i]) ? 0 : idle + 1;
        if (idle == 0 && has_won(player))
            wins = i + 1;
    }
    restore(&player->board, &before);
    return wins;
}

static size_t try_cycles(Player *player, size_t chosen, size_t period)
{
    size_t wins = 0;

    if (chosen == period)
        return try_pressed(player, LONGEST_PLAY, period);
    for (size_t button = 0; !wins && button < player->button_count; button++) {
        for (size_t i = chosen; i < LONGEST_PLAY; i += period)
            player->pressed[i] = button;
        wins = try_cycles(player, chosen + 1, period);
    }
    return wins;
}

static uint32_t count_lucky(Player *player, uint32_t plays, uint32_t patience)
{
    unsigned short seed[3] = {1, 2, 3};
    uint32_t lucky = 0;

    for (uint32_t play = 0; play < plays; play++) {
        for (size_t i = 0; i < patience; i++)
            player->pressed[i] = (size_t)nrand48(seed) % player->button_count;
        lucky += try_pressed(player, patience, patience) > 0;
    }
    return lucky;
}

static bool play(Player *player, const Field *level)
{
    uint32_t length = 0, cycle = 0, plays = 0, patience = 0;
    size_t wins = 0;

    if (!field_count(MEMBER(level, "short"), 0, LONGEST_PLAY, &length) ||
        !field_count(MEMBER(level, "cycle"), 0, LONGEST_PLAY, &cycle) ||
        !field_count(MEMBER(level, "random"), 0, UINT32_MAX, &plays) ||
        !field_count(MEMBER(level, "patience"), 1, LONGEST_PLAY, &patience) ||
        !field_array(&player->buttons, 1, SIZE_MAX))
        return false;
    player->button_count = json_array_size(player->buttons.json);
    printf("{\"lucky\": %u, \"wins\": [", count_lucky(player, plays, patience));
    for (size_t period = 1; !wins && period <= cycle; period++)
        wins = try_cycles(player, 0, period);
    if (!wins)
        wins = try_sequences(player, 0, length);
    for (size_t i = 0; i < wins; i++)
        printf("%s%zu", i ? ", " : "", player->pressed[i]);
    printf("]}\n");
    return true;
}

int main(int argc, char **argv)
{
    Error error = {0};
    Budget budget = {0};
    Field level = {.json = argc == 2 ? json_load_file(argv[1], 0, NULL) : NULL,
                   .key = "the level",
                   .error = &error};
    Player player = {.buttons = field_member(&level, "moves"),
                     .conditions = field_member(&level, "conditions")};

    budget_start(&budget);
    bool played = field_object(&level) && board_start(&player.board, &level, &budget) &&
                  play(&player, &level);
    if (!played)
        fprintf(stderr, "%s\n", error.message);
    board_free(&player.board);
    json_decref(level.json);
    return played ? EXIT_SUCCESS : EXIT_FAILURE;
}
