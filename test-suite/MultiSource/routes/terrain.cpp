#include "terrain.h"

#include <istream>
#include <stdexcept>

Terrain::Terrain(std::istream &tile, int repeats) : repeats(repeats) {
  for (std::string row; tile >> row;)
    rows.push_back(row);
  if (rows.empty())
    throw std::invalid_argument("the terrain is empty");
}

Place Terrain::corner() const { return {int(rows[0].size()) * repeats - 1, int(rows.size()) * repeats - 1}; }

int Terrain::cost(Place place) const { return rows[place.y % rows.size()].at(place.x % rows[0].size()) - '0'; }

std::vector<Place> Terrain::around(Place place) const {
  std::vector<Place> places;
  for (Place step : {Place{1, 0}, Place{0, 1}, Place{-1, 0}, Place{0, -1}}) {
    Place next{place.x + step.x, place.y + step.y};
    if (next.x >= 0 && next.y >= 0 && next.x <= corner().x && next.y <= corner().y)
      places.push_back(next);
  }
  return places;
}
