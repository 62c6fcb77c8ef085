/* Two generated modules in one program, with their exact results handed to GMP.
 * The coefficients of a numerator sum to the number of linear extensions.
 *
 *   cc -I generated_examples docs/gmp_example.c generated_examples/zigzag.c \
 *       generated_examples/multicube.c -lgmp
 */
#include <stdio.h>

#include <gmp.h>

#include "multicube.h"
#include "zigzag.h"

static void print_sum(const char *title, size_t count, size_t limbs,
                      const uint64_t *magnitude, const signed char *sign) {
    mpz_t sum, coefficient;
    mpz_inits(sum, coefficient, NULL);
    for (size_t k = 0; k < count; k++) {
        mpz_import(coefficient, limbs, -1, sizeof *magnitude, 0, 0, magnitude + k * limbs);
        if (sign[k] < 0) mpz_neg(coefficient, coefficient);
        mpz_add(sum, sum, coefficient);
    }
    gmp_printf("%s: %Zd\n", title, sum);
    mpz_clears(sum, coefficient, NULL);
}

int main(void) {
    zigzag_integers top, bottom;
    int error = zigzag_rational(13, &top, &bottom);
    if (error) return fprintf(stderr, "%s\n", zigzag_strerror(error)), 1;
    print_sum("zigzag", top.count, top.limbs, top.magnitude, top.sign);
    zigzag_free(&top), zigzag_free(&bottom);

    multicube_integers above, below;
    error = multicube_rational(15, &above, &below);
    if (error) return fprintf(stderr, "%s\n", multicube_strerror(error)), 1;
    print_sum("multicube", above.count, above.limbs, above.magnitude, above.sign);
    multicube_free(&above), multicube_free(&below);
    return 0;
}
