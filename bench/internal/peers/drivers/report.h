/* Times a function for some seconds, and prints the answer as JSON. */
#include <stdio.h>
#include <time.h>

static double now(void) {
    struct timespec t;
    clock_gettime(CLOCK_MONOTONIC, &t);
    return t.tv_sec + t.tv_nsec / 1e9;
}

/* Returns the most memory that the process has held, or 0 if that is not known. */
static long peak_memory(void) {
    char line[256];
    long kibibytes = 0;
    FILE *status = fopen("/proc/self/status", "r");
    while (status && fgets(line, sizeof line, status))
        sscanf(line, "VmHWM: %ld", &kibibytes);
    return kibibytes * 1024;
}

static void report(int (*run)(void), double allowance) {
    int accepted = 0;
    long memory = 0;
    double began = now();
    printf("{\"seconds\":[");
    for (int i = 0; i == 0 || (i < 15 && now() - began < allowance); i++) {
        double start = now();
        accepted = run();
        printf("%s%.9f", i ? "," : "", now() - start);
        if (i == 0)
            memory = peak_memory();
    }
    printf("],\"accepted\":[%s],\"memory\":%ld}\n", accepted ? "true" : "false", memory);
}
