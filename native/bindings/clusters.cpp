#include "bindings/arrays.hpp"
#include "clusters/conflicts.hpp"
#include "clusters/ratios.hpp"

namespace pc {

void bind_clusters(nb::module_& m) {
  m.def("conflict_graph", [](Control& control, nb::handle host, nb::handle items, bool induced) {
    Rows graph = rows(host), sets = rows(items);
    return out(unlocked(&control, [&] { return conflict_graph(graph, sets, induced); }));
  });
  nb::class_<Ratios>(m, "Ratios")
      .def("__init__",
           [](Ratios* self, nb::handle setup) {
             new (self) Ratios(rows(setup.attr("conflicts")), field<int>(setup, "rank"),
                               {field<int>(setup, "limits"), field<int>(setup, "monomials"), scalar<int>(setup, "types"),
                                scalar<int>(setup, "word_order"), scalar<int>(setup, "limbs")});
           },
           nb::keep_alive<1, 2>())
      .def("power_sums",
           [](Ratios& self, Control& control, In<int> roots) {
             return out(unlocked(&control, [&] { return self.power_sums(view(roots)); }));
           })
      .def("weigh",
           [](Ratios& self, Control& control, In<int> roots, In<u64> seeds) {
             return out(unlocked(&control, [&] { return self.weigh(view(roots), view(seeds)); }));
           })
      .def_prop_ro("work", &Ratios::work);
}

}  // namespace pc
