/* The lexer and the timer of a Bison parser whose tokens are single characters.
   It follows the rules in the grammar file. Usage: parser INPUT SECONDS */
#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include "report.h"

static unsigned char *text, *next;

static int yylex(void) { return *next ? *next++ : 0; }

static void yyerror(const char *message) { (void)message; }

static int parse(void) {
    next = text;
    int status = yyparse();
    if (status == 2) {
        fputs("memory exhausted\n", stderr);
        exit(1);
    }
    return status == 0;
}

static void *measure(void *seconds) {
    report(parse, atof(seconds));
    return NULL;
}

int main(int argc, char **argv) {
    FILE *file = argc == 3 ? fopen(argv[1], "rb") : NULL;
    if (!file || fseek(file, 0, SEEK_END) != 0)
        return 1;
    size_t size = ftell(file);
    rewind(file);
    text = calloc(size + 1, 1);
    if (!text || fread(text, 1, size, file) != size)
        return 1;
    /* A GLR parser recurses as deep as the tree, so it gets a large stack. */
    pthread_t thread;
    pthread_attr_t attributes;
    return pthread_attr_init(&attributes) || pthread_attr_setstacksize(&attributes, 1 << 30) ||
           pthread_create(&thread, &attributes, measure, argv[2]) || pthread_join(thread, NULL);
}
