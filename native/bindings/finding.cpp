#include "finding/finding.hpp"

#include "bindings/arrays.hpp"

namespace pc {

void bind_finding(nb::module_& m) {
  m.def("largest_matching", [](Control& control, nb::handle graph, In<int> order) {
    const Rows whole = rows(graph);
    return out(unlocked(&control, [&] { return finding::largest_matching(whole, view(order)); }));
  });
  m.def("improve_packing", [](Control& control, nb::handle given, In<int> first, u64 effort, double heat, u64 seed) {
    const finding::PackingProblem problem{rows(given.attr("claims")), scalar<int>(given, "resources"),
                                          field<int>(given, "types"), field<int>(given, "quotas"),
                                          field<int>(given, "weights")};
    return out(unlocked(&control, [&] { return finding::improve_packing(problem, view(first), effort, heat, seed); }));
  });
}

}  // namespace pc
