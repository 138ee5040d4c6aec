/* cc -O2 -o solve examples/solve.c
 * crossval run --command './solve {p} {q} {l} {n}' --max-coefficient 1000000 --max-n 300
 *
 * Without the bounds, crossval shows where long long ends. */
#include <stdio.h>
#include <stdlib.h>

int main(int argc, char **argv) {
    if (argc != 5) {
        fprintf(stderr, "usage: %s P Q L N\n", argv[0]);
        return 2;
    }
    long long p = strtoll(argv[1], NULL, 10), q = strtoll(argv[2], NULL, 10);
    long long l = strtoll(argv[3], NULL, 10), n = strtoll(argv[4], NULL, 10);
    for (long long z = 0; z <= n / l; z++)
        for (long long y = 0; y <= (n - l * z) / q; y++)
            if ((n - l * z - q * y) % p == 0)
                printf("%lld %lld %lld\n", (n - l * z - q * y) / p, y, z);
    return 0;
}
