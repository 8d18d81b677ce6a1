/* The integer functions of Python's `math`. */
#include "algorithms/lang/run/natives.h"

#include "algorithms/lang/run/operators.h"

#include <math.h>

static int64_t integer_argument(Machine *machine, Value value)
{
    return require_integer(machine, value, "each argument of this function");
}

static int64_t at_least(Machine *machine, Value value, int64_t least)
{
    int64_t number = integer_argument(machine, value);

    if (number < least)
        MACHINE_FAIL(machine, "test for that case first",
                     "this function takes numbers from %d up, but not %s", (int)least,
                     machine_show(machine, value));
    return number;
}

static uint64_t magnitude(int64_t number)
{
    return number < 0 ? -(uint64_t)number : (uint64_t)number;
}

static Value natural(Machine *machine, uint64_t number)
{
    if (number > INT64_MAX)
        refuse_overflow(machine);
    return value_int(machine->heap, (int64_t)number);
}

static uint64_t common_divisor(uint64_t a, uint64_t b)
{
    return b == 0 ? a : common_divisor(b, a % b);
}

Value builtin_gcd(Machine *machine, Span numbers, Value unused)
{
    uint64_t divisor = 0;

    (void)unused;
    for (size_t i = 0; i < numbers.count; i++)
        divisor = common_divisor(divisor, magnitude(integer_argument(machine, numbers.items[i])));
    return natural(machine, divisor);
}

Value builtin_lcm(Machine *machine, Span numbers, Value unused)
{
    uint64_t multiple = 1;

    (void)unused;
    for (size_t i = 0; i < numbers.count; i++) {
        uint64_t number = magnitude(integer_argument(machine, numbers.items[i]));
        uint64_t divisor = common_divisor(multiple, number);
        if (divisor > 0 && __builtin_mul_overflow(multiple, number / divisor, &multiple))
            refuse_overflow(machine);
    }
    return natural(machine, multiple);
}

Value builtin_prod(Machine *machine, Span numbers, Value start)
{
    int64_t product = start == VALUE_UNSET ? 1 : integer_argument(machine, start);

    for (size_t i = 0; i < numbers.count; i++)
        product = multiply(machine, product, integer_argument(machine, numbers.items[i]));
    return value_int(machine->heap, product);
}

Value builtin_isqrt(Machine *machine, const Value *arguments)
{
    uint64_t number = (uint64_t)at_least(machine, arguments[0], 0), root = 0;

    for (uint64_t bit = (uint64_t)1 << 31; bit > 0; bit /= 2)
        if ((root + bit) * (root + bit) <= number)
            root += bit;
    return natural(machine, root);
}

/* Also factorial(). The loop is short, since the product soon overflows. */
Value builtin_perm(Machine *machine, const Value *arguments)
{
    int64_t all = at_least(machine, arguments[0], 0), product = 1;
    bool whole = arguments[1] == VALUE_UNSET || arguments[1] == VALUE_NONE;
    int64_t taken = whole ? all : at_least(machine, arguments[1], 0);

    for (int64_t i = 0; taken <= all && i < taken; i++)
        product = multiply(machine, product, all - i);
    return value_int(machine->heap, taken <= all ? product : 0);
}

Value builtin_comb(Machine *machine, const Value *arguments)
{
    int64_t all = at_least(machine, arguments[0], 0), taken = at_least(machine, arguments[1], 0);
    int64_t ways = taken <= all;

    for (int64_t i = 1; i <= taken && i <= all - taken; i++) {
        int64_t divisor = (int64_t)common_divisor((uint64_t)ways, (uint64_t)i);
        ways = multiply(machine, ways / divisor, (all - i + 1) / (i / divisor));
    }
    return value_int(machine->heap, ways);
}

/* By doubling, since the product may not fit. Both factors are below the modulus. */
static uint64_t multiply_modulo(uint64_t a, uint64_t b, uint64_t modulus)
{
    uint64_t product = 0;

    for (; b > 0; b /= 2, a = 2 * a % modulus)
        if (b % 2)
            product = (product + a) % modulus;
    return product;
}

Value builtin_pow(Machine *machine, const Value *arguments)
{
    if (arguments[2] == VALUE_UNSET || arguments[2] == VALUE_NONE)
        return apply_arithmetic(machine, OPERATOR_POWER, arguments[0], arguments[1]);

    uint64_t modulus = (uint64_t)at_least(machine, arguments[2], 1), power = 1 % modulus;
    uint64_t base = (uint64_t)value_number(
        apply_arithmetic(machine, OPERATOR_REMAINDER, arguments[0], arguments[2]));
    for (int64_t exponent = at_least(machine, arguments[1], 0); exponent > 0; exponent /= 2) {
        if (exponent % 2)
            power = multiply_modulo(power, base, modulus);
        base = multiply_modulo(base, base, modulus);
        machine_charge(machine, 128);
    }
    return natural(machine, power);
}

/* Rounding leaves an integer as it is. The compiler deals with a quotient, a root or a logarithm.
 */
Value builtin_round(Machine *machine, const Value *arguments)
{
    integer_argument(machine, arguments[0]);
    return arguments[0];
}

/* Python divides and takes roots in floating point. Up to this size, rounding or comparing the
 * result gives what exact arithmetic does. */
Value internal_fits_float(Machine *machine, const Value *arguments)
{
    const uint64_t greatest = (uint64_t)1 << 52;

    if (value_type(arguments[0]) == TYPE_INT && magnitude(value_number(arguments[0])) > greatest)
        MACHINE_OUTGROWN(
            machine, "write `//` or isqrt(), which are exact",
            "%s is too large for `/` or sqrt(), which Python computes in floating point",
            machine_show(machine, arguments[0]));
    return arguments[0];
}

static int64_t exact_log(int64_t number, int64_t base, bool upwards)
{
    int64_t exponent = 0;
    bool exact = true;

    for (; number >= base; number /= base, exponent++)
        exact &= number % base == 0;
    return exponent + (upwards && !(exact && number == 1));
}

/* It gets the number, the base, whether to round up, and a fourth argument if the file calls log()
 * and not log2() or log10(). Python divides two floats then, so its log(125, 5) is above 3. */
Value internal_rounded_log(Machine *machine, const Value *arguments)
{
    int64_t number = at_least(machine, arguments[0], 1), base = at_least(machine, arguments[1], 2);
    bool upwards = is_true(arguments[2]), divides = arguments[3] != VALUE_UNSET;
    int64_t exact = exact_log(number, base, upwards);

    if (machine->source->reading.old_builtins)
        return value_small(exact);

    double logarithm = !divides && base == 2    ? log2((double)number)
                       : !divides && base == 10 ? log10((double)number)
                                                : log((double)number) / log((double)base);
    int64_t rounded = (int64_t)(upwards ? ceil(logarithm) : floor(logarithm));
    if (rounded != exact)
        machine_needs_format_3(machine);
    return value_small(rounded);
}
