#include "growing/growing.hpp"

#include "bindings/arrays.hpp"

namespace pc::search {
Terms terms_of(nb::handle terms);
}

namespace pc {

static growing::Seedbed seedbed_of(nb::handle bed) {
  return {
      .acyclic = scalar<bool>(bed, "acyclic"),
      .induced = scalar<bool>(bed, "induced"),
      .fewest = scalar<int>(bed, "fewest"),
      .most = scalar<int>(bed, "most"),
      .roots = field<int>(bed, "roots"),
  };
}

static nb::object count_grown(Control& control, nb::handle host, nb::handle bed, int yield, In<int> places,
                              In<u64> indices) {
  const Rows graph = rows(host);
  const growing::Seedbed seedbed = seedbed_of(bed);
  return out(unlocked(&control, [&] {
    return growing::count_grown(graph, seedbed, growing::Yield(yield), view(places), view(indices));
  }));
}

static search::Weighed* weighed_growth(nb::handle setup) {
  return growing::weighed_growth(host_of(setup.attr("host")), search::terms_of(setup.attr("terms")),
                                 seedbed_of(setup.attr("seedbed")), field<i64>(setup, "weights"),
                                 field<int>(setup, "forced"), field<int>(setup, "barred"),
                                 scalar<int>(setup, "edge_stride"));
}

void bind_growing(nb::module_& m) {
  m.def("count_grown", &count_grown);
  m.def("weighed_growth", &weighed_growth, nb::keep_alive<0, 1>());
}

}  // namespace pc
