#include "adversary/proof/tree.h"

#include <string.h>

Tree tree_new(const Configuration *initial)
{
    const Automaton *automaton = initial->automaton;

    return (Tree){confusion_new(automaton->processes, automaton->registers),
                  {configuration_copy(initial), configuration_copy(initial)}};
}

Tree tree_copy(const Tree *tree)
{
    return (Tree){confusion_copy(&tree->confusion),
                  {configuration_copy(tree->at[0]), configuration_copy(tree->at[1])}};
}

void tree_free(Tree *tree)
{
    confusion_free(&tree->confusion);
    configuration_free(tree->at[0]);
    configuration_free(tree->at[1]);
    *tree = (Tree){0};
}

void tree_corner(const Tree *tree, const uint32_t *corner, Configuration *configuration)
{
    const Graph *graph = &tree->confusion.graph;

    configuration_assign(configuration, tree->at[0]);
    for (size_t i = 0; i < graph->edge_count; i++) {
        uint32_t process = graph->edges[i].process;

        if (corner[process] == graph->edges[i].ends[1])
            configuration->processes[process] = tree->at[1]->processes[process];
    }
}

static void take_shared_part(Tree *tree, const Configuration *after)
{
    const Graph *graph = &tree->confusion.graph;

    memcpy(tree->at[0]->memory, after->memory, graph->registers * sizeof *after->memory);
    for (uint32_t process = 0; process < graph->processes; process++)
        if (graph->confused[process])
            tree->at[0]->processes[process] = after->processes[process];
}

void tree_continue(Tree *tree, const Schedule *steps, const Configuration *after)
{
    take_shared_part(tree, after);
    confusion_continue(&tree->confusion, steps);
}

void tree_reduce(Tree *tree, uint32_t leaf, const Edge *edge, uint32_t end)
{
    tree->at[0]->processes[edge->process] =
        tree->at[edge->ends[1] == end]->processes[edge->process];
    confusion_reduce(&tree->confusion, leaf, end);
}

bool tree_extend(Tree *tree, const Fork *fork)
{
    const Graph *graph = &tree->confusion.graph;
    int low = fork->ends[1] < fork->ends[0];

    if (!configurations_same_memory(fork->after[0], fork->after[1]))
        return false;
    for (uint32_t process = 0; process < graph->processes; process++)
        if (graph->confused[process] && process != fork->process &&
            fork->after[0]->processes[process].state != fork->after[1]->processes[process].state)
            return false;

    take_shared_part(tree, fork->after[low]);
    tree->at[1]->processes[fork->process] = fork->after[!low]->processes[fork->process];
    confusion_extend(&tree->confusion, fork->process, fork->ends, fork->runs);
    return true;
}

void fork_free(Fork *fork)
{
    for (int side = 0; side < 2; side++) {
        schedule_free(&fork->runs[side]);
        configuration_free(fork->after[side]);
    }
    *fork = (Fork){0};
}
