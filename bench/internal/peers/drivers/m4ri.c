/* Times M4RI's product of two random bit matrices. Usage: m4ri SIZE SECONDS */
#include <stdlib.h>
#include <m4ri/m4ri.h>
#include "report.h"

static mzd_t *a, *b, *product;

/* Multiplies, and checks the last row's first 64 bits against the definition. */
static int multiply(void) {
    mzd_mul(product, a, b, 0);
    rci_t row = a->nrows - 1;
    word sum = 0;
    for (rci_t k = 0; k < a->ncols; k++)
        if (mzd_read_bit(a, row, k))
            sum ^= mzd_read_bits(b, k, 0, 64);
    return sum == mzd_read_bits(product, row, 0, 64);
}

int main(int argc, char **argv) {
    if (argc != 3)
        return 1;
    rci_t size = atoi(argv[1]);
    a = mzd_init(size, size);
    b = mzd_init(size, size);
    product = mzd_init(size, size);
    mzd_randomize(a);
    mzd_randomize(b);
    report(multiply, atof(argv[2]));
    return 0;
}
