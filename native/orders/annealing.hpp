// Improves an elimination order by simulated annealing.
#pragma once

#include <array>
#include <cmath>

#include "graph/graph.hpp"
#include "limbs.hpp"

namespace pc {

struct Annealing {
  std::span<const double> states;  // for each size of a bag. No bag grows past the last
  double heat;                     // the first temperature, from which it falls to 0
  u64 work;                        // in vertices looked at
  u64 seed;
};

// The cheapest order met, of the same vertices; the others stay to the end. The cost is the sum of the bags' states.
// An order that is too wide comes back as it is, at an infinite cost.
struct Annealed {
  Vec<int> order;
  double cost = INFINITY;
};

// A join costs the states of its bag, times `sharing` for each vertex on both of its sides.
Annealed anneal_tree(Rows graph, Ints order, double sharing, const Annealing& settings);

// All that is eliminated counts as one region, and it never falls into more pieces than it had.
Annealed anneal_sweep(Rows graph, Ints order, const Annealing& settings);

// A move is judged by the factor by which it changes the cost of the bags that it touches. So narrow places get
// mended as well as wide ones, and do not swell until they matter. Gives the shape's best state in place of an order.
template <class Shape>
Annealed cool(Shape& shape, Ints vertices, const Annealing& settings) {
  constexpr int kStages = 32;       // of falling temperature
  constexpr int kTolerances = 128;  // quantiles of Metropolis's rule, so that a move needs no power
  constexpr u64 kTurnWork = 24;     // what a vertex's turn costs, beside its moves

  Annealed best{shape.state(), shape.total()};
  if (settings.work == 0 || vertices.empty())
    return best;
  Random random{settings.seed};
  std::array<double, kTolerances> tolerances;
  auto keep_if_best = [&] {
    if (const double total = shape.total(); total < best.cost)
      best = {shape.state(), total};
  };
  size_t turn = 0;
  u64 until = shape.ticker.work();
  for (int stage = 1; stage <= kStages; ++stage) {
    const double temperature = settings.heat * (kStages - stage) / kStages;
    for (int i = 0; i < kTolerances; ++i)
      tolerances[i] = std::pow((i + 0.5) / kTolerances, -temperature);
    until += settings.work / kStages;
    while (shape.ticker.work() < until) {
      shape.ticker.tick(kTurnWork);
      // A vertex goes on in one direction until it is refused, as single steps would take long to get anywhere.
      const bool later = random.next() & 1;
      bool moved = true;
      while (moved && shape.ticker.work() < until)
        moved = shape.move(vertices[turn], later, tolerances[random.next() % kTolerances], random);
      if (++turn == vertices.size()) {
        turn = 0;
        keep_if_best();
      }
    }
  }
  keep_if_best();
  return best;
}

}  // namespace pc
