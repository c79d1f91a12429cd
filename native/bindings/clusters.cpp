#include "bindings/arrays.hpp"
#include "clusters/footprints.hpp"
#include "clusters/ratios.hpp"

namespace pc {

void bind_clusters(nb::module_& m) {
  m.def("footprints", [](Control& control, nb::handle host, nb::handle items, bool induced) {
    Rows graph = rows(host), sets = rows(items);
    OwnedRows holders;
    OwnedRows denied = unlocked(&control, [&] {
      holders = transpose(sets, graph.size());
      return footprints(graph, sets, holders.view(), induced);
    });
    return nb::make_tuple(out(std::move(holders)), out(std::move(denied)));
  });
  m.def("conflicts", [](Control& control, nb::handle denied, nb::handle holders) {
    return out(unlocked(&control, [a = rows(denied), b = rows(holders)] { return conflicts(a, b); }));
  });
  nb::class_<Ratios>(m, "Ratios")
      .def(
          "__init__",
          [](Ratios* self, nb::handle setup) {
            new (self) Ratios({Packing::Kind(scalar<int>(setup, "kind")), rows(setup.attr("host")),
                               rows(setup.attr("holders")), rows(setup.attr("denied")), field<int>(setup, "monomials"),
                               field<int>(setup, "order"), field<int>(setup, "padded"), field<int>(setup, "limits"),
                               scalar<int>(setup, "types"), scalar<int>(setup, "word_order"),
                               scalar<int>(setup, "limbs"), scalar<int>(setup, "diameter"),
                               scalar<bool>(setup, "induced"), scalar<int>(setup, "mixed_roots")});
          },
          nb::keep_alive<1, 2>())
      .def("power_sums", controlled(&Ratios::power_sums))
      .def("weigh",
           [](Ratios& self, Control& control, int begin, int end, In<u64> seeds) {
             return out(unlocked(&control, [&] { return self.weigh(begin, end, view(seeds)); }));
           })
      .def_prop_ro("work", &Ratios::work);
}

}  // namespace pc
