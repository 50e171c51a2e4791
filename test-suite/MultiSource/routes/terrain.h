#pragma once

#include <iosfwd>
#include <string>
#include <vector>

struct Place {
  int x, y;
  bool operator<(Place other) const { return y != other.y ? y < other.y : x < other.x; }
};

// A tile of digits, each the cost of entering its square, repeated in both directions.
class Terrain {
public:
  Terrain(std::istream &tile, int repeats);
  Place corner() const;
  int cost(Place place) const;
  std::vector<Place> around(Place place) const;

private:
  std::vector<std::string> rows;
  int repeats;
};

struct Route {
  int cost;
  std::vector<Place> places;
};

Route cheapest(const Terrain &terrain, Place from, Place to);
