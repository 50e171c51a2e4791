#include "terrain.h"

#include <algorithm>
#include <functional>
#include <map>
#include <queue>
#include <tuple>

Route cheapest(const Terrain &terrain, Place from, Place to) {
  using Arrival = std::tuple<int, Place, Place>;
  std::priority_queue<Arrival, std::vector<Arrival>, std::greater<>> frontier;
  std::map<Place, Place> came_from;
  Route route{0, {to}};
  for (frontier.emplace(0, from, from); !came_from.count(to);) {
    auto [cost, place, previous] = frontier.top();
    frontier.pop();
    route.cost = cost;
    if (came_from.emplace(place, previous).second)
      for (Place next : terrain.around(place))
        frontier.emplace(cost + terrain.cost(next), next, place);
  }
  while (from < route.places.back() || route.places.back() < from)
    route.places.push_back(came_from.at(route.places.back()));
  std::reverse(route.places.begin(), route.places.end());
  return route;
}
