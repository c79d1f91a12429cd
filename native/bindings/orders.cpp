#include "bindings/arrays.hpp"
#include "orders/annealing.hpp"
#include "orders/dissection.hpp"
#include "orders/greedy.hpp"

namespace pc {

void bind_orders(nb::module_& m) {
  m.def("eliminate_greedily",
        [](Control& control, nb::handle graph, int movable, int most_degree, bool by_fill, u64 seed) {
          const Rows whole = rows(graph);
          OwnedRows rest;
          Vec<int> order =
              unlocked(&control, [&] { return eliminate_greedily(whole, movable, most_degree, by_fill, seed, rest); });
          return nb::make_tuple(out(std::move(order)), out(std::move(rest)));
        });
  m.def("grow_frontier", [](Control& control, nb::handle graph, In<int> starts, u64 seed) {
    const Rows whole = rows(graph);
    return out(unlocked(&control, [&] { return grow_frontier(whole, view(starts), seed); }));
  });
  m.def("dissect", [](Control& control, nb::handle graph, int movable, int most_width, int tries, double evenness,
                      u64 most_work, u64 seed) {
    const Rows whole = rows(graph);
    const Dissecting settings{most_width, tries, evenness, most_work, seed};
    Ticker ticker;
    Vec<int> order = unlocked(&control, [&] { return dissect(whole, movable, settings, ticker); });
    return nb::make_tuple(out(std::move(order)), ticker.work());
  });
  m.def("anneal", [](Control& control, nb::handle graph, In<int> order, In<double> states, double sharing, double heat,
                     u64 work, u64 seed) {
    const Rows whole = rows(graph);
    const Annealing settings{view(states), heat, work, seed};
    Annealed best = unlocked(&control, [&] {
      const bool may_join = !std::isinf(sharing);
      return may_join ? anneal_tree(whole, view(order), sharing, settings) : anneal_sweep(whole, view(order), settings);
    });
    return nb::make_tuple(out(std::move(best.order)), best.cost);
  });
}

}  // namespace pc
