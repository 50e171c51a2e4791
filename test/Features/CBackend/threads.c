// Atomic operations lose no update, and each thread has its own thread-locals.
// RUN: clang -O2 -emit-llvm -c %s -o %t.bc && llc -march=c %t.bc -o %t.c
// RUN: sh %S/Inputs/run.sh %t.c -lpthread | FileCheck %s

#include <pthread.h>
#include <stdatomic.h>
#include <stdio.h>

enum { THREADS = 4, ROUNDS = 20000 };

_Thread_local int own = 5;
atomic_long added;
_Atomic double real;
_Atomic(int *) owner;
int guarded, lowest;

static void *work(void *result) {
  for (int i = 0; i < ROUNDS; i++) {
    own++;
    atomic_fetch_add_explicit(&added, 2, memory_order_relaxed);
    real += 0.5;
    __atomic_fetch_min(&lowest, -i, __ATOMIC_ACQ_REL);
    int *nobody = NULL;
    while (!atomic_compare_exchange_weak(&owner, &nobody, &own)) nobody = NULL;
    guarded++;
    atomic_thread_fence(memory_order_release);
    atomic_store_explicit(&owner, NULL, memory_order_relaxed);
  }
  *(int *)result = own;
  return NULL;
}

int main(void) {
  pthread_t threads[THREADS];
  int results[THREADS];
  for (int i = 0; i < THREADS; i++) pthread_create(&threads[i], NULL, work, &results[i]);
  for (int i = 0; i < THREADS; i++) pthread_join(threads[i], NULL);
  // CHECK: 160000 40000 80000 -19999, 5 20005
  printf("%ld %g %d %d, %d %d\n", (long)added, (double)real, guarded, lowest, own, results[THREADS - 1]);
}
