// The standard containers and streams, with templates instantiated in several files: cheapest routes over a map.
#include "terrain.h"

#include <fstream>
#include <iomanip>
#include <iostream>

int main(int argc, char **argv) {
  if (argc != 3) {
    std::cerr << "usage: routes TERRAIN REPEATS\n";
    return 2;
  }
  std::ifstream tile(argv[1]);
  Terrain terrain(tile, std::stoi(argv[2]));
  Place corner = terrain.corner();
  for (Place to : {corner, Place{corner.x, 0}, Place{0, corner.y}}) {
    Route route = cheapest(terrain, {0, 0}, to);
    Place halfway = route.places[route.places.size() / 2];
    std::cout << "cost" << std::setw(6) << route.cost << " in" << std::setw(6) << route.places.size() << " squares, by "
              << halfway.x << ',' << halfway.y << '\n';
  }
}
