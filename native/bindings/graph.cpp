#include "bindings/arrays.hpp"
#include "graph/embedding.hpp"
#include "graph/scan.hpp"
#include "graph/structure.hpp"
#include "graph/unfolding.hpp"

namespace pc {

void bind_graph(nb::module_& m) {
  m.def("is_planar", [](nb::handle graph) {
    const Rows whole = rows(graph);
    return unlocked(nullptr, [&] { return is_planar(whole); });
  });
  m.def("embed", [](nb::handle graph) -> nb::object {
    const Rows whole = rows(graph);
    Embedding found = unlocked(nullptr, [&] { return embed(whole); });
    if (!found.planar)
      return nb::none();
    return nb::make_tuple(out(std::move(found.next)), out(std::move(found.block)));
  });
  m.def("unfold", [](Control& control, nb::handle graph, int sides, int seed) {
    const Rows whole = rows(graph);
    Unfolding found = unlocked(&control, [&] { return unfold(whole, sides, seed); });
    return nb::make_tuple(out(std::move(found.places)), out(std::move(found.hops)), out(std::move(found.periods)));
  });
  m.def("twin_slots", [](nb::handle graph) { return out(twin_slots(rows(graph))); });
  m.def("cycles_of", [](In<int> permutation) { return out(cycles_of(view(permutation))); });
  m.def("scan", [](nb::bytes text) {
    std::string_view chars(text.c_str(), text.size());
    Scan found = unlocked(nullptr, [&] { return scan(chars); });
    return nb::make_tuple(out(std::move(found.values)), out(std::move(found.first)), out(std::move(found.lead)));
  });
  m.def("simple_graph", [](int n, In<int> tails, In<int> heads) {
    return out(unlocked(nullptr, [&] { return simple_graph(n, view(tails), view(heads)); }));
  });
  m.def("subgraph", [](nb::handle graph, In<int> vertices) {
    Rows whole = rows(graph);
    Vec<int> slots;
    nb::tuple part = out(unlocked(nullptr, [&] { return subgraph(whole, view(vertices), slots); }));
    return nb::make_tuple(part[0], part[1], out(std::move(slots)));
  });
  m.def("blocks", [](nb::handle graph) {
    const Rows whole = rows(graph);
    Blocks found = unlocked(nullptr, [&] { return blocks(whole); });
    return nb::make_tuple(out(std::move(found.depth)), out(std::move(found.block)), out(std::move(found.top)));
  });
  m.def("strong_components", [](nb::handle arcs) { return out(strong_components(rows(arcs))); });
  m.def("core_degrees", [](nb::handle graph, int k) { return out(core_degrees(rows(graph), k)); });
  m.def("distances",
        [](nb::handle arcs, In<int> sources, int most) { return out(distances(rows(arcs), view(sources), most)); });
  m.def("breadth_first", [](nb::handle graph, In<int> sources, size_t most) {
    Rows whole = rows(graph);
    Vec<int> distance(whole.size(), -1);
    Vec<int> order;
    unlocked(nullptr, [&] {
      for (int source : view(sources)) {
        if (distance[source] < 0)
          visit(whole, source, distance, order, most);
      }
    });
    return nb::make_tuple(out(std::move(order)), out(std::move(distance)));
  });
}

}  // namespace pc
