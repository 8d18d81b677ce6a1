/* The limits on input. docs/limits.md gives the reason for each. */
#ifndef COVERUP_LIMITS_H
#define COVERUP_LIMITS_H

enum {
    MIN_PROCESSES = 2,
    MAX_PROCESSES = 1024,
    MAX_REGISTERS = 4096,
    MAX_OPERATIONS = 16,
    MAX_ARGUMENTS = 4,
    MAX_VALUES = 255,
    MAX_SOURCE_BYTES = 1 << 20,
    MAX_NESTING = 200,
    MAX_ELEMENTS = 1 << 20,
    MAX_LOCAL_INSTRUCTIONS = 100000000,
    MAX_REPORT_BYTES = 1 << 30,
};

#endif
