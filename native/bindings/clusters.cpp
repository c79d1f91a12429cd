#include "bindings/arrays.hpp"
#include "clusters/footprints.hpp"
#include "clusters/ratios.hpp"
#include "graph/unfolding.hpp"

namespace pc::clusters {

static Packing packing_of(nb::handle setup) {
  return {
      .kind = Packing::Kind(scalar<int>(setup, "kind")),
      .host = rows(setup.attr("host")),
      .holders = rows(setup.attr("holders")),
      .denied = rows(setup.attr("denied")),
      .monomials = field<int>(setup, "monomials"),
      .order = field<int>(setup, "order"),
      .padded = field<int>(setup, "padded"),
      .limits = field<int>(setup, "limits"),
      .types = scalar<int>(setup, "types"),
      .word_order = scalar<int>(setup, "word_order"),
      .limbs = scalar<int>(setup, "limbs"),
      .diameter = scalar<int>(setup, "diameter"),
      .induced = scalar<bool>(setup, "induced"),
      .mixed_roots = scalar<int>(setup, "mixed_roots"),
      .factors = field<u64>(setup, "factor_words"),
      .factor_limbs = scalar<int>(setup, "factor_limbs"),
      .signs = scalar<bool>(setup, "signs"),
  };
}

static void bind_footprints(nb::module_& m) {
  m.def("footprints", [](Control& control, nb::handle host, nb::handle items, bool induced) {
    const Rows graph = rows(host);
    const Rows sets = rows(items);
    OwnedRows holders = unlocked(&control, [&] { return transpose(sets, graph.size()); });
    OwnedRows denied = unlocked(&control, [&] { return footprints(graph, sets, holders.view(), induced); });
    return nb::make_tuple(out(std::move(holders)), out(std::move(denied)));
  });
  m.def("conflicts", [](Control& control, nb::handle denied, nb::handle holders) {
    const Rows by_item = rows(denied);
    const Rows by_vertex = rows(holders);
    return out(unlocked(&control, [&] { return conflicts(by_item, by_vertex); }));
  });
}

static void bind_ratios(nb::module_& m) {
  auto construct = [](Ratios* self, nb::handle setup) { new (self) Ratios(packing_of(setup)); };
  nb::class_<Ratios> ratios(m, "Ratios");
  ratios.def("__init__", construct, nb::keep_alive<1, 2>());
  ratios.def("power_sums", controlled(&Ratios::power_sums));
  ratios.def("credits", controlled(&Ratios::credits));
  ratios.def("weigh", [](Ratios& self, Control& control, int begin, int end, In<u64> seeds) {
    return out(unlocked(&control, [&] { return self.weigh(begin, end, view(seeds)); }));
  });
  ratios.def("weigh_items", [](Ratios& self, Control& control, int begin, int end, In<u64> seeds) {
    return out(unlocked(&control, [&] { return self.weigh_items(begin, end, view(seeds)); }));
  });
  ratios.def("weigh_credits", [](Ratios& self, Control& control, In<u64> plain, In<u64> mixed, In<u64> seeds) {
    return out(unlocked(&control, [&] { return self.weigh_credits(view(plain), view(mixed), view(seeds)); }));
  });
  ratios.def_prop_ro("work", &Ratios::work);
}

}  // namespace pc::clusters

namespace pc {

void bind_clusters(nb::module_& m) {
  clusters::bind_footprints(m);
  clusters::bind_ratios(m);
  m.def("spell", [](Control& control, nb::handle host, In<int> starts) {
    const Host layered = host_of(host);
    Spelling found = unlocked(&control, [&] { return spell(layered, view(starts)); });
    return nb::make_tuple(out(std::move(found.word)), found.straight);
  });
}

}  // namespace pc
