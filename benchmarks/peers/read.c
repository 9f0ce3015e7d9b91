/*
 * Times one read of a mapped file, on one thread, with the widest loads that the compiler finds.
 *
 * Usage: read FILE
 * Prints a line for each round: the sum of the file's words, and the seconds that it took.
 */
#include <fcntl.h>
#include <stdint.h>
#include <stdio.h>
#include <sys/mman.h>
#include <time.h>
#include <unistd.h>

static double now(void) {
    struct timespec t;
    clock_gettime(CLOCK_MONOTONIC, &t);
    return t.tv_sec + t.tv_nsec * 1e-9;
}

int main(int argc, char **argv) {
    int file = argc == 2 ? open(argv[1], O_RDONLY) : -1;
    size_t bytes = lseek(file, 0, SEEK_END);
    const uint64_t *words = mmap(NULL, bytes, PROT_READ, MAP_SHARED, file, 0);
    if (words == MAP_FAILED) {
        fprintf(stderr, "Usage: read FILE\n");
        return 2;
    }
    for (int round = 0; round < 101; round++) {
        double start = now();
        uint64_t sum = 0;
        for (size_t i = 0; i < bytes / sizeof *words; i++) {
            sum += words[i];
        }
        printf("%ju %.9f\n", (uintmax_t) sum, now() - start);
    }
    return 0;
}
