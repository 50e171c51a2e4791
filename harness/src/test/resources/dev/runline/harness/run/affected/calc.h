// A tool for AffectedFunctionsTest. A mutant takes the second argument at one of the places that offer a choice.
#define EITHER(original, mutant) original
#define OTHER(original, mutant) mutant

extern "C" {
int printf(const char *, ...);
int strcmp(const char *, const char *);
int atoi(const char *);
void *dlopen(const char *, int);
void *dlsym(void *, const char *);
int fork();
void _exit(int);
int wait(int *);
int pthread_create(unsigned long *, const void *, void *(*)(void *), void *);
int pthread_join(unsigned long, void **);
}

#define APART __attribute__((noinline))

inline int inlined(int n) { return n * EITHER(3, 5) + 1; }

struct Shape {
  virtual int area(int side) const = 0;
  virtual int corners() const { return 4; }
};

const Shape *triangle();
int library_sum(int n);
int library_inlined(int n);
int library_prime(int n);
int library_calls_back(int (*function)(int), int n);
extern int library_limit;
