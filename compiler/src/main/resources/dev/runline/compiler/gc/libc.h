// What the runtime uses of the C library on Linux. It is declared here so that the JIT needs no system headers.
#pragma once
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum { PROT_READ_WRITE = 3, MAP_PRIVATE_ANONYMOUS_NORESERVE = 0x4022, SC_PAGESIZE = 30, SC_PHYS_PAGES = 85, EPIPE = 32 };
#define MAP_FAILED ((void *)-1)

typedef struct FILE FILE;
typedef struct { _Alignas(16) char registers[512]; } jmp_buf[1];
extern FILE *stdout;

void *mmap(void *address, size_t size, int protection, int flags, int descriptor, long offset);
int munmap(void *address, size_t size);
long sysconf(int name);
void *calloc(size_t count, size_t size);
void *realloc(void *memory, size_t size);
void free(void *memory);
void *memset(void *memory, int byte, size_t size);
void *memcpy(void *to, const void *from, size_t size);
void *memchr(const void *memory, int byte, size_t size);
int memcmp(const void *a, const void *b, size_t size);
size_t strlen(const char *text);
size_t strcspn(const char *text, const char *stops);
char *strchr(const char *text, int character);
int atoi(const char *text);
double strtod(const char *text, char **end);
char *getenv(const char *name);
int snprintf(char *buffer, size_t size, const char *format, ...);
__attribute__((format(printf, 2, 3))) int dprintf(int descriptor, const char *format, ...);
size_t fwrite(const void *items, size_t size, size_t count, FILE *file);
int fflush(FILE *file);
void perror(const char *prefix);
int *__errno_location(void);
int _setjmp(jmp_buf state);
_Noreturn void _longjmp(jmp_buf state, int value);
_Noreturn void _exit(int status);
