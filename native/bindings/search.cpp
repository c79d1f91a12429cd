#include <nanobind/stl/array.h>
#include <nanobind/stl/pair.h>
#include <nanobind/stl/vector.h>

#include "bindings/arrays.hpp"
#include "search/backtrack.hpp"
#include "search/halves.hpp"

namespace pc {

static Program program_of(nb::handle program) {
  using List = std::vector<int>;
  std::vector<Step> steps;
  for (nb::handle s : program.attr("steps"))
    steps.push_back({scalar<int>(s, "colour"), scalar<int>(s, "degree"), scalar<int>(s, "after"),
                     scalar<int>(s, "anchor"), scalar<int>(s, "reach"), scalar<int>(s, "ball"),
                     scalar<int>(s, "radius"), scalar<List>(s, "back"), scalar<List>(s, "kind"),
                     scalar<List>(s, "above")});
  return {std::move(steps),
          scalar<int>(program, "core"),
          scalar<int>(program, "second"),
          scalar<int>(program, "limbs"),
          field<u64>(program, "ways"),
          rows(program.attr("domains")),
          field<int>(program, "rank"),
          rows(program.attr("zone_regions")),
          field<int>(program, "low"),
          field<int>(program, "high")};
}

// Two estimates for each root.
template <class Probe>
static nb::object probes(Control& control, Ints roots, Probe probe) {
  return out(unlocked(&control, [&] {
    Vec<double> found;
    Random random{1};
    for (int root : roots) {
      poll();
      for (double estimate : probe(root, random)) found.push_back(estimate);
    }
    return found;
  }));
}

void bind_search(nb::module_& m) {
  nb::class_<Backtrack>(m, "Backtrack")
      .def(
          "__init__",
          [](Backtrack* self, nb::handle host, nb::handle rules, nb::handle program) {
            new (self) Backtrack(host_of(host), rules_of(rules), program_of(program));
          },
          nb::keep_alive<1, 2>(), nb::keep_alive<1, 3>(), nb::keep_alive<1, 4>())
      .def("count",
           [](Backtrack& self, Control& control, int begin, int end) {
             auto tally = unlocked(&control, [&] { return self.count(begin, end); });
             return std::vector<std::pair<std::vector<int>, std::vector<u64>>>(tally.begin(), tally.end());
           })
      .def("count_by_root", controlled(&Backtrack::count_by_root))
      .def("count_by_vertex", controlled(&Backtrack::count_by_vertex))
      .def("select",
           [](Backtrack& self, Control& control, int root, In<u64> indices) {
             OwnedRows found;
             unlocked(&control, [&] { self.select(root, view(indices), found); });
             return out(std::move(found));
           })
      .def("copies",
           [](Backtrack& self, Control& control, size_t most, u64 effort) {
             Vec<int> found;
             unlocked(&control, [&] { self.list(most, effort, found); });
             return out(std::move(found));
           })
      .def_prop_ro("finished", &Backtrack::finished)
      .def_prop_ro("work", &Backtrack::work)
      .def("probe", [](Backtrack& self, Control& control, In<int> roots) {
        return probes(control, view(roots), [&](int root, Random& random) { return self.probe(root, random); });
      });

  using Triple = std::array<int, 3>;
  nb::class_<Halves>(m, "Halves")
      .def(
          "__init__",
          [](Halves* self, nb::handle host, nb::handle rules, In<int> rank, bool closed, int inner, Triple a,
             Triple b) {
            new (self) Halves(host_of(host), rules_of(rules), view(rank), closed, inner,
                              {Side{a[0], a[1], a[2]}, Side{b[0], b[1], b[2]}});
          },
          nb::keep_alive<1, 2>(), nb::keep_alive<1, 3>())
      .def("count_by_root", controlled(&Halves::count_by_root))
      .def("count_by_vertex", controlled(&Halves::count_by_vertex))
      .def("select",
           [](Halves& self, Control& control, int root, In<u64> indices) {
             Vec<int> found;
             unlocked(&control, [&] { self.select(root, view(indices), found); });
             return out(std::move(found));
           })
      .def("probe", [](Halves& self, Control& control, In<int> roots, int side) {
        return probes(control, view(roots), [&](int root, Random& random) { return self.probe(root, side, random); });
      });
}

}  // namespace pc
