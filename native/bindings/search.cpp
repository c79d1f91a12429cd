#include <nanobind/stl/array.h>

#include "bindings/arrays.hpp"
#include "search/alike.hpp"
#include "search/backtrack.hpp"
#include "search/halves.hpp"
#include "search/trails.hpp"
#include "search/tries.hpp"

namespace pc::search {

static Step step_of(nb::handle step) {
  return {
      .colour = scalar<int>(step, "colour"),
      .degree = scalar<int>(step, "degree"),
      .after = scalar<int>(step, "after"),
      .anchor = scalar<int>(step, "anchor"),
      .reach = scalar<int>(step, "reach"),
      .ball = scalar<int>(step, "ball"),
      .radius = scalar<int>(step, "radius"),
      .back = scalar<Vec<int>>(step, "back"),
      .kind = scalar<Vec<int>>(step, "kind"),
      .above = scalar<Vec<int>>(step, "above"),
  };
}

static Program program_of(nb::handle program) {
  Vec<Step> steps;
  for (nb::handle step : program.attr("steps"))
    steps.push_back(step_of(step));
  return {
      .steps = std::move(steps),
      .core = scalar<int>(program, "core"),
      .second = scalar<int>(program, "second"),
      .classes = field<int>(program, "classes"),
      .limbs = scalar<int>(program, "limbs"),
      .ways = field<u64>(program, "ways"),
      .domains = rows(program.attr("domains")),
      .rank = field<int>(program, "rank"),
      .zone_regions = rows(program.attr("zone_regions")),
      .low = field<int>(program, "low"),
      .high = field<int>(program, "high"),
  };
}

// Two estimates for each root.
template <class Probe>
static nb::object probed(Control& control, Ints roots, Probe probe) {
  return out(unlocked(&control, [&] {
    Vec<double> found;
    Probes probes;
    for (int root : roots) {
      poll();
      const Estimate estimate = probe(root, probes);
      found.push_back(estimate.work);
      found.push_back(estimate.leaves);
    }
    return found;
  }));
}

static void bind_backtrack(nb::module_& m) {
  auto construct = [](Backtrack* self, nb::handle host, nb::handle rules, nb::handle program) {
    new (self) Backtrack(host_of(host), rules_of(rules), program_of(program));
  };
  nb::class_<Backtrack> backtrack(m, "Backtrack");
  backtrack.def("__init__", construct, nb::keep_alive<1, 2>(), nb::keep_alive<1, 3>(), nb::keep_alive<1, 4>());
  backtrack.def("count", [](Backtrack& self, Control& control, int begin, int end) {
    const Backtrack::Tally tally = unlocked(&control, [&] { return self.count(begin, end); });
    nb::list entries;
    for (const auto& [region_counts, limbs] : tally)
      entries.append(nb::make_tuple(region_counts, limbs));
    return entries;
  });
  backtrack.def("count_by_root", controlled(&Backtrack::count_by_root));
  backtrack.def("count_by_vertex", controlled(&Backtrack::count_by_vertex));
  backtrack.def("count_by_edge", controlled(&Backtrack::count_by_edge));
  backtrack.def("select", [](Backtrack& self, Control& control, int root, In<u64> indices) {
    return out(unlocked(&control, [&] { return self.select(root, view(indices)); }));
  });
  backtrack.def("copies", controlled(&Backtrack::list));
  backtrack.def_prop_ro("finished", &Backtrack::finished);
  backtrack.def_prop_ro("work", &Backtrack::work);
  backtrack.def("probe", [](Backtrack& self, Control& control, In<int> roots) {
    return probed(control, view(roots), [&](int root, Probes& probes) { return self.probe(root, probes); });
  });
}

static Shape shape_of(nb::handle shape) {
  auto side_of = [&](const char* name) {
    const auto [shortest, length, kind, end_colour] = scalar<std::array<int, 4>>(shape, name);
    return Side{shortest, length, kind, end_colour};
  };
  return {
      .closed = scalar<bool>(shape, "closed"),
      .root_colour = scalar<int>(shape, "root_colour"),
      .inner_colour = scalar<int>(shape, "inner_colour"),
      .sides = {side_of("first"), side_of("second")},
      .rank = field<int>(shape, "rank"),
      .distances = {field<int>(shape, "first_distances"), field<int>(shape, "second_distances")},
  };
}

template <class Kernel>
static nb::class_<Kernel> bind_walking(nb::module_& m, const char* name) {
  auto construct = [](Kernel* self, nb::handle host, nb::handle rules, nb::handle shape) {
    new (self) Kernel(host_of(host), rules_of(rules), shape_of(shape));
  };
  nb::class_<Kernel> kernel(m, name);
  kernel.def("__init__", construct, nb::keep_alive<1, 2>(), nb::keep_alive<1, 3>(), nb::keep_alive<1, 4>());
  kernel.def("count_by_size", controlled(&Kernel::count_by_size));
  return kernel;
}

static Elements elements_of(nb::handle elements) {
  return {scalar<bool>(elements, "are_slots"), field<int>(elements, "opposite")};
}

static Alike alike_of(nb::handle alike) {
  return {
      .middles = rows(alike.attr("middles")),
      .radius = scalar<int>(alike, "radius"),
      .rankings = rows(alike.attr("rankings")),
      .groups = rows(alike.attr("groups")),
      .classes = rows(alike.attr("classes")),
      .ranking = field<int>(alike, "ranking"),
  };
}

// For some roots, or for some classes of middles.
static nb::object credit(Tries& self, Control& control, int begin, int end, nb::handle credited, nb::handle classes) {
  const Elements elements = elements_of(credited);
  const bool by_class = !classes.is_none();
  const Alike alike = by_class ? alike_of(classes) : Alike{};
  return out(unlocked(&control, [&] {
    return by_class ? credit_alike(self, alike, begin, end, elements) : self.credit_roots(begin, end, elements);
  }));
}

static void bind_halves(nb::module_& m) {
  nb::class_<Tries> tries = bind_walking<Tries>(m, "Tries");
  tries.def("credit", &credit, nb::arg(), nb::arg(), nb::arg(), nb::arg(), nb::arg().none());
  tries.def("count_by_middle", [](Tries& self, Control& control, nb::handle middles) {
    const Rows listed = rows(middles);
    return out(unlocked(&control, [&] { return self.count_by_middle(listed); }));
  });
  m.def("alike_balls", [](Control& control, nb::handle graph, nb::handle centres, int radius, nb::handle rankings) {
    const Host host = host_of(graph);
    const Rows listed = rows(centres);
    const Rows ranks = rows(rankings);
    return out(unlocked(&control, [&] { return alike_balls(host, listed, radius, ranks); }));
  });
  nb::class_<Halves> halves = bind_walking<Halves>(m, "Halves");
  halves.def("count_by_root", controlled(&Halves::count_by_root));
  halves.def("count_by_vertex", controlled(&Halves::count_by_vertex));
  halves.def("count_by_edge", controlled(&Halves::count_by_edge));
  halves.def("select", [](Halves& self, Control& control, int root, In<u64> indices) {
    return out(unlocked(&control, [&] { return self.select(root, view(indices)); }));
  });
  halves.def("probe", [](Halves& self, Control& control, In<int> roots, int side) {
    return probed(control, view(roots), [&](int root, Probes& probes) { return self.probe(root, side, probes); });
  });
}

Terms terms_of(nb::handle terms) {
  return {
      .goal = Terms::Goal(scalar<int>(terms, "goal")),
      .roots = field<int>(terms, "roots"),
      .low = scalar<i64>(terms, "low"),
      .high = scalar<i64>(terms, "high"),
      .least_rest = field<i64>(terms, "least_rest"),
      .most_rest = field<i64>(terms, "most_rest"),
      .forced = scalar<int>(terms, "forced"),
      .opposite = field<int>(terms, "opposite"),
      .limbs = scalar<int>(terms, "limbs"),
      .factor_limbs = scalar<int>(terms, "factor_limbs"),
      .factors = field<u64>(terms, "factors"),
      .multipliers = field<u64>(terms, "multipliers"),
      .sized = scalar<bool>(terms, "sized"),
      .zone_regions = rows(terms.attr("zone_regions")),
      .fewest_inside = field<int>(terms, "fewest_inside"),
      .most_inside = field<int>(terms, "most_inside"),
  };
}

static Course course_of(nb::handle course) {
  return {
      .closed = scalar<bool>(course, "closed"),
      .reversible = scalar<bool>(course, "reversible"),
      .induced = scalar<bool>(course, "induced"),
      .kind = scalar<int>(course, "kind"),
      .fewest = scalar<int>(course, "fewest"),
      .most = scalar<int>(course, "most"),
      .target = scalar<int>(course, "target"),
      .radius = scalar<int>(course, "radius"),
      .limited = scalar<bool>(course, "limited"),
      .spread = scalar<int>(course, "spread"),
      .shares = scalar<int>(course, "shares"),
      .endings = scalar<int>(course, "endings"),
      .uses = field<int>(course, "uses"),
      .weights = field<i64>(course, "weights"),
      .root_weights = field<i64>(course, "root_weights"),
      .shift = scalar<i64>(course, "shift"),
      .opposite = field<int>(course, "opposite"),
      .forced = field<int>(course, "forced"),
      .forced_at = field<int>(course, "forced_at"),
      .rank = field<int>(course, "rank"),
  };
}

static Weighed* weighed_steps(nb::handle setup) {
  const nb::object steps = setup.attr("way");
  return new WeighedSteps(host_of(setup.attr("host")), rules_of(setup.attr("rules")), terms_of(setup.attr("terms")),
                          program_of(steps.attr("program")), field<i64>(steps, "weights"), field<int>(steps, "forced"));
}

static Weighed* weighed_trails(nb::handle setup) {
  return new Trails(host_of(setup.attr("host")), terms_of(setup.attr("terms")), course_of(setup.attr("way")));
}

static void bind_weighed(nb::module_& m) {
  nb::class_<Weighed> weighed(m, "Weighed");
  m.def("weighed_steps", &weighed_steps, nb::keep_alive<0, 1>());
  m.def("weighed_trails", &weighed_trails, nb::keep_alive<0, 1>());
  weighed.def("start", &Weighed::start);
  weighed.def("want", [](Weighed& self, In<u64> indices) { self.ledger().want(view(indices)); });
  weighed.def("run", [](Weighed& self, Control& control, size_t most, u64 effort) {
    return unlocked(&control, [&] { return self.run(most, effort); });
  });
  weighed.def("take", [](Weighed& self) {
    Ledger& ledger = self.ledger();
    return nb::make_tuple(out(ledger.take_keys()), out(ledger.take_sums()), out(ledger.take_copies()));
  });
  weighed.def_prop_ro("work", &Weighed::work);
  weighed.def("probe", [](Weighed& self, Control& control, In<int> roots) {
    return probed(control, view(roots), [&](int root, Probes& probes) { return self.probe(root, probes); });
  });
}

}  // namespace pc::search

namespace pc {

void bind_search(nb::module_& m) {
  search::bind_backtrack(m);
  search::bind_halves(m);
  search::bind_weighed(m);
}

}  // namespace pc
