/* Square roots and small structures: a star and five planets under leapfrog integration. */
#include <math.h>
#include <stdio.h>

#ifdef SMALL_PROBLEM_SIZE
#define STEPS 200
#else
#define STEPS 200000
#endif

enum { BODIES = 6 };

typedef struct { double x, y, z; } Vector;
typedef struct { Vector place, speed; double mass; } Body;

static Vector along(Vector from, Vector way, double far) {
  return (Vector){from.x + way.x * far, from.y + way.y * far, from.z + way.z * far};
}

static double length(Vector v) { return sqrt(v.x * v.x + v.y * v.y + v.z * v.z); }

static double energy(const Body *bodies) {
  double sum = 0;
  for (int i = 0; i < BODIES; i++) {
    sum += bodies[i].mass * pow(length(bodies[i].speed), 2) / 2;
    for (int j = 0; j < i; j++)
      sum -= bodies[i].mass * bodies[j].mass / length(along(bodies[i].place, bodies[j].place, -1));
  }
  return sum;
}

static void drift(Body *bodies, double time) {
  for (int i = 0; i < BODIES; i++)
    bodies[i].place = along(bodies[i].place, bodies[i].speed, time);
}

static void kick(Body *bodies, double time) {
  for (int i = 0; i < BODIES; i++)
    for (int j = 0; j < i; j++) {
      Vector apart = along(bodies[i].place, bodies[j].place, -1);
      double distance = length(apart), pull = time / (distance * distance * distance);
      bodies[i].speed = along(bodies[i].speed, apart, -pull * bodies[j].mass);
      bodies[j].speed = along(bodies[j].speed, apart, pull * bodies[i].mass);
    }
}

int main(void) {
  Body bodies[BODIES] = {{.mass = 1}};
  for (int i = 1; i < BODIES; i++)
    bodies[i] = (Body){{i * i, 0, 0.01 * i}, {0, 1.0 / i, 0}, 1e-5 * i};
  printf("energy before: %.9e\n", energy(bodies));
  for (int step = 0; step < STEPS; step++) {
    drift(bodies, 0.0005);
    kick(bodies, 0.001);
    drift(bodies, 0.0005);
  }
  printf("energy after: %.9e\n", energy(bodies));
  for (int i = 1; i < BODIES; i++)
    printf("planet %d is %.8f away\n", i, length(bodies[i].place));
  return 0;
}
