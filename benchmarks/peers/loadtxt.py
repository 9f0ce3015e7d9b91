"""Times numpy.loadtxt on a file of 64-bit numbers. Prints the last number and the seconds, a line for each round."""

import sys
import time

import numpy


def main(file: str, rounds: int) -> None:
    for _ in range(rounds):
        start = time.perf_counter()
        numbers = numpy.loadtxt(file, dtype=numpy.uint64)
        print(numbers[-1], time.perf_counter() - start)


if __name__ == "__main__":
    main(sys.argv[1], int(sys.argv[2]))
