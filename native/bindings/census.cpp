#include "census/census.hpp"

#include "bindings/arrays.hpp"
#include "census/orbits.hpp"
#include "census/table_text.hpp"

namespace pc {
namespace {

Ranked ranked(nb::handle host) { return {rows(host), field<int>(host, "above"), field<int>(host, "twins")}; }

OrbitSystem orbit_system(nb::handle system, nb::list factors, bool wide) {
  OrbitSystem found;
  if (factors.size() > OrbitSystem::kMostFactors)
    throw std::length_error("too many factors");
  for (nb::handle values : factors)
    found.values[found.factors++] = nb::cast<In<i64>>(values, false).data();
  found.via = field<int>(system, "via");
  found.products = field<int>(system, "products");
  found.diagonal = field<int>(system, "diagonal");
  found.orbit = field<int>(system, "orbit");
  found.later = rows(system.attr("later"));
  found.multiple = field<int>(system, "multiple");
  found.columns = scalar<int>(system, "columns");
  found.wide = wide;
  return found;
}

nb::tuple parts_of(OrbitTable&& table) {
  return nb::make_tuple(out(std::move(table.low)), out(std::move(table.excess)));
}

void bind_graphlets(nb::module_& m) {
  m.def("first_slots_above", [](nb::handle host) { return out(first_slots_above(rows(host))); });
  m.def("list_triangles", [](Control& control, nb::handle host) {
    const Ranked graph = ranked(host);
    return out(unlocked(&control, [&] { return list_triangles(graph); }));
  });
  m.def("over_triangles", [](Control& control, nb::handle host, In<int> triangles, In<i64> near, In<i64> far) {
    const Ranked graph = ranked(host);
    return out(unlocked(&control, [&] { return over_triangles(graph, view(triangles), view(near), view(far)); }));
  });
  m.def("count_cliques", [](Control& control, nb::handle host, int size) {
    const Ranked graph = ranked(host);
    return out(unlocked(&control, [&] { return count_cliques(graph, size); }));
  });
  m.def("over_pairs", [](Control& control, nb::handle host, In<i64> triangles, In<i64> cliques) {
    const Ranked graph = ranked(host);
    return out(unlocked(&control, [&] { return over_pairs(graph, view(triangles), view(cliques)); }));
  });
  m.def("solve_orbits", [](Control& control, nb::handle host, nb::handle slots, In<int> places, nb::handle system,
                           nb::list factors, bool wide) {
    const Ranked graph = ranked(host);
    const Rows wanted = rows(slots);
    const OrbitSystem equations = orbit_system(system, factors, wide);
    return parts_of(unlocked(&control, [&] { return solve_orbits(graph, wanted, view(places), equations); }));
  });
  m.def("small_orbits", [](Control& control, nb::handle host, nb::handle slots, In<int> places, bool by_edge) {
    const Ranked graph = ranked(host);
    const Rows wanted = rows(slots);
    return parts_of(unlocked(&control, [&] { return small_orbits(graph, wanted, view(places), by_edge); }));
  });
  m.def("table_text", [](In<i64> table, int columns) { return out(table_text(view(table), columns)); });
}

}  // namespace

void bind_census(nb::module_& m) {
  bind_graphlets(m);
  m.def("shape_codes", [](int k) {
    const Shapes* all = unlocked(nullptr, [&] { return &shapes(k); });
    return out(Vec<int>(all->codes.begin(), all->codes.end()));
  });
  m.def("shape_index", [](int k, size_t code) {
    if (code >= shapes(k).index.size())
      throw std::out_of_range("no graph of that size has this code");
    return shapes(k).index[code];
  });
  m.def("census", [](Control& control, nb::handle host, int k, int first, int last) {
    Rows graph = rows(host);
    return out(unlocked(&control, [&] { return census(graph, k, first, last); }));
  });
}

}  // namespace pc
