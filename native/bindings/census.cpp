#include "census/census.hpp"

#include "bindings/arrays.hpp"

namespace pc {

void bind_census(nb::module_& m) {
  m.def("shape_codes", [](int k) {
    const Shapes* all = unlocked(nullptr, [&] { return &shapes(k); });
    return out(Vec<int>(all->codes.begin(), all->codes.end()));
  });
  m.def("shape_index", [](int k, int code) { return shapes(k).index.at(code); });
  m.def("census", [](Control& control, nb::handle host, int k, int first, int last) {
    Rows graph = rows(host);
    return out(unlocked(&control, [&] { return census(graph, k, first, last); }));
  });
}

}  // namespace pc
