/* The peer for `exceptions`: for pairwise coprime p q l on each input line, go through every n up to the
 * bound and apply the nine tests to every interior solution. With an argument, stop at an n's first
 * uncovered solution. Prints the failing n, a line for each triple. */
#include <stdio.h>
#include <stdlib.h>

static int inverse(int a, int m) {
    int k = 0;
    while (a * k % m != 1 % m) k++;
    return k;
}

/* passes[v]: whether one of the three tests on this coordinate passes at the value v. */
static void tabulate(char *passes, int n, int c, int a, int b) {
    int first_a = n % a * inverse(c, a) % a, first_b = n % b * inverse(c, b) % b, a_inverse = inverse(a, b);
    for (int v = 0; v <= n / c; v++) {
        int rest = v - first_a - first_b;
        passes[v] = (rest >= 0 && a * (rest * a_inverse % b) <= rest) ||
                    (v % a == 0 && c * (v + first_a) <= n) || (v % b == 0 && c * (v + first_b) <= n);
    }
}

int main(int argc, char **argv) {
    int p, q, l;
    (void)argv;
    while (scanf("%d %d %d", &p, &q, &l) == 3) {
        int bound = 3 * p * q * l - 2 * (p + q + l), q_inverse = inverse(q, p);
        char *on_x = malloc(bound + 1), *on_y = malloc(bound + 1), *on_z = malloc(bound + 1);
        for (int n = 0; n <= bound; n++) {
            tabulate(on_x, n, p, q, l);
            tabulate(on_y, n, q, p, l);
            tabulate(on_z, n, l, p, q);
            int uncovered = 0;
            for (int z = 1; l * z < n && !(argc > 1 && uncovered); z++) {
                int y = (n - l * z) % p * q_inverse % p;
                if (y == 0) y = p;
                for (int x = (n - l * z - q * y) / p; x > 0; x -= q, y += p)
                    uncovered += !(on_x[x] | on_y[y] | on_z[z]);
            }
            if (uncovered) printf("%d ", n);
        }
        printf("\n");
        free(on_x), free(on_y), free(on_z);
    }
    return 0;
}
