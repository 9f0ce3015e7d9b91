/*
 * Times FLINT, on one thread, on the polynomial whose coefficient i is G^i modulo Q.
 *
 * Usage: flint horner|matrix|many|wide Q G D X...
 * Prints a line for each X: the value, and the seconds that it took.
 */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

#include <flint/fmpz.h>
#include <flint/fmpz_mod.h>
#include <flint/fmpz_mod_poly.h>
#include <flint/nmod.h>
#include <flint/nmod_mat.h>
#include <flint/nmod_poly.h>
#include <flint/nmod_vec.h>

static double now(void) {
    struct timespec t;
    clock_gettime(CLOCK_MONOTONIC, &t);
    return t.tv_sec + t.tv_nsec * 1e-9;
}

static ulong word(const char *decimal) {
    return strtoul(decimal, NULL, 10);
}

static void powers(ulong *out, ulong x, slong count, nmod_t q) {
    for (slong i = 0; i < count; i++) {
        out[i] = i == 0 ? 1 : nmod_mul(out[i - 1], x, q);
    }
}

static void horner(const nmod_poly_t f, char **xs, int count) {
    for (int i = 0; i < count; i++) {
        double start = now();
        ulong value = nmod_poly_evaluate_nmod(f, word(xs[i]));
        printf("%lu %.9f\n", value, now() - start);
    }
}

/* Only the product of the square matrix and the powers of x is timed. */
static void matrix(const nmod_poly_t f, char **xs, int count) {
    slong s = 1;
    while (s * s < f->length) {
        s++;
    }
    nmod_mat_t a;
    nmod_mat_init(a, s, s, f->mod.n);
    for (slong i = 0; i < f->length; i++) {
        nmod_mat_entry(a, i / s, i % s) = f->coeffs[i];
    }
    ulong *x = _nmod_vec_init(s + 1), *v = _nmod_vec_init(s);
    for (int i = 0; i < count; i++) {
        powers(x, word(xs[i]), s + 1, f->mod);
        double start = now();
        nmod_mat_mul_nmod_vec(v, a, x, s);
        double seconds = now() - start;
        printf("%lu %.9f\n", _nmod_poly_evaluate_nmod(v, s, x[s], f->mod), seconds);
    }
}

/* One call takes all the points, so each line has the time of that call. */
static void many(const nmod_poly_t f, char **xs, int count) {
    ulong *points = _nmod_vec_init(count), *values = _nmod_vec_init(count);
    for (int i = 0; i < count; i++) {
        points[i] = word(xs[i]);
    }
    double start = now();
    nmod_poly_evaluate_nmod_vec_fast(values, f, points, count);
    double seconds = now() - start;
    for (int i = 0; i < count; i++) {
        printf("%lu %.9f\n", values[i], seconds);
    }
}

static void wide(const char *modulus, const char *ratio, slong d, char **xs, int count) {
    fmpz_t q = {0}, g = {0}, power = {1}, x = {0}, value = {0};
    fmpz_set_str(q, modulus, 10);
    fmpz_set_str(g, ratio, 10);
    fmpz_mod_ctx_t field;
    fmpz_mod_ctx_init(field, q);
    fmpz_mod_poly_t f;
    fmpz_mod_poly_init2(f, d, field);
    for (slong i = 0; i < d; i++) {
        fmpz_mod_poly_set_coeff_fmpz(f, i, power, field);
        fmpz_mod_mul(power, power, g, field);
    }
    for (int i = 0; i < count; i++) {
        fmpz_set_str(x, xs[i], 10);
        double start = now();
        fmpz_mod_poly_evaluate_fmpz(value, f, x, field);
        double seconds = now() - start;
        fmpz_print(value);
        printf(" %.9f\n", seconds);
    }
}

int main(int argc, char **argv) {
    if (argc < 6) {
        fprintf(stderr, "Usage: flint horner|matrix|many|wide Q G D X...\n");
        return 2;
    }
    const char *work = argv[1];
    slong d = word(argv[4]);
    if (strcmp(work, "wide") == 0) {
        wide(argv[2], argv[3], d, argv + 5, argc - 5);
        return 0;
    }
    nmod_poly_t f;
    nmod_poly_init2(f, word(argv[2]), d);
    powers(f->coeffs, word(argv[3]), d, f->mod);
    _nmod_poly_set_length(f, d);
    (strcmp(work, "horner") == 0 ? horner : strcmp(work, "matrix") == 0 ? matrix : many)(f, argv + 5, argc - 5);
    return 0;
}
