
#include "bindings/arrays.hpp"
#include "dense/block_machine.hpp"
#include "dense/engine.hpp"
#include "dense/load_machine.hpp"
#include "tables/classes.hpp"
#include "tables/engine/engine.hpp"
#include "tables/engine/survey.hpp"
#include "tables/specs.hpp"
#include "tables/values/best.hpp"
#include "tables/values/counts.hpp"

namespace pc {
namespace {

Counters counters_of(nb::handle counters) {
  return {.sized = scalar<bool>(counters, "sized"),
          .exact = scalar<bool>(counters, "exact"),
          .largest = scalar<bool>(counters, "largest"),
          .sizes = {scalar<int>(counters, "low"), scalar<int>(counters, "high")},
          .bias = scalar<u64>(counters, "bias"),
          .guard = scalar<u64>(counters, "guard"),
          .zone_tally = field<u64>(counters, "zone_tally"),
          .required = field<bool>(counters, "required"),
          .most_vertices = scalar<int>(counters, "most_vertices"),
          .first_open = scalar<int>(counters, "first_open"),
          .most_open_ports = scalar<int>(counters, "most_open_ports")};
}

Tariff tariff_of(nb::handle tariff) {
  if (tariff.is_none())
    return {};
  const std::span<const int> limits = field<int>(tariff, "limits");
  return {.weights = field<i64>(tariff, "weights"),
          .tallies = field<u64>(tariff, "tallies"),
          .factors = field<u64>(tariff, "factors"),
          .limbs = scalar<int>(tariff, "limbs"),
          .rounded = scalar<bool>(tariff, "rounded"),
          .forced = field<i64>(tariff, "forced"),
          .due = field<i64>(tariff, "due"),
          .weighed = scalar<bool>(tariff, "weighed"),
          .heaviest = scalar<bool>(tariff, "heaviest"),
          .surveyed = scalar<bool>(tariff, "surveyed"),
          .whole = {limits[0], limits[1]},
          .partial = {limits[2], limits[3]},
          .size_shift = scalar<int>(tariff, "size_shift"),
          .size_mask = scalar<u64>(tariff, "size_mask"),
          .long_weights = field<u64>(tariff, "long_weights"),
          .weight_limbs = scalar<int>(tariff, "weight_limbs")};
}

Problem problem_of(nb::handle problem) {
  return {.host = host_of(problem.attr("host")),
          .rules = rules_of(problem.attr("rules")),
          .schedule = scalar<const Schedule*>(problem, "schedule"),
          .counters = counters_of(problem.attr("counters")),
          .tariff = tariff_of(problem.attr("tariff")),
          .shares = field<double>(problem, "shares"),
          .keep = scalar<bool>(problem, "keep")};
}

Types types_of(nb::handle problem) {
  const nb::object counters = problem.attr("counters");
  return {.vertices = field<int>(counters, "type_vertices"),
          .counts = field<int>(counters, "type_counts"),
          .shifts = field<int>(counters, "type_shifts")};
}

Sketch sketch_of(nb::handle pattern) {
  Sketch graph;
  for (nb::handle colour : pattern.attr("colour"))
    graph.add(nb::cast<int>(colour));
  int v = 0;
  for (nb::handle row : pattern.attr("adjacent")) {
    for (auto [neighbour, kind] : nb::cast<nb::dict>(row))
      graph.arcs[v].push_back({nb::cast<int>(neighbour), nb::cast<int>(kind)});
    ++v;
  }
  return graph;
}

template <class Sequence>
nb::object copied(const Sequence& values) {
  return out(Vec<typename Sequence::value_type>(values.begin(), values.end()));
}

void make_schedule(Schedule* self, Control& control, nb::handle reach, In<int> order, int most_width) {
  const Rows whole = rows(reach);
  unlocked(&control, [&] { new (self) Schedule(whole, view(order), most_width); });
}

nb::object node_fields(const Schedule& schedule) {
  Vec<int> fields;
  for (const Node& node : schedule.nodes)
    fields.append({node.left, node.right, node.size, node.width, node.doubles});
  return out(std::move(fields));
}

// For estimates: the twins that the schedule would have on a host without marks.
nb::object twins_by_shape(const Schedule& schedule, Control& control) {
  auto append_positions = [&](int step, Vec<int>& signature) {
    const Reached reached = schedule.reached(step);
    for (int i = 0; i < reached.size(); ++i)
      signature.push_back(reached.position(i));
  };
  return out(unlocked(&control, [&] { return schedule.twins(append_positions); }));
}

nb::object inner_edges_of(const Schedule& schedule, Control& control, nb::handle graph) {
  const Rows whole = rows(graph);
  return out(unlocked(&control, [&] { return schedule.inner_edges(whole); }));
}

void bind_schedule(nb::module_& m) {
  nb::class_<Schedule>(m, "Schedule")
      .def("__init__", &make_schedule)
      .def_ro("positions", &Schedule::positions)
      .def("nodes", &node_fields)
      .def("layout", [](const Schedule& self, int node) { return copied(self.layout(node)); })
      .def("inner_edges", &inner_edges_of)
      .def("twins", &twins_by_shape);
}

nb::tuple root_arrays(const Outcome& outcome) {
  Vec<int> sizes;
  for (const Row& row : outcome.root.rows)
    sizes.append({row.low, row.high});
  return nb::make_tuple(copied(outcome.finals), copied(outcome.tallies), out(std::move(sizes)),
                        copied(outcome.root.words), outcome.root.limbs);
}

nb::object select_copy(Outcome& outcome, Control& control, int state, int size, In<u64> index) {
  return out(unlocked(&control, [&] { return outcome.select({u32(state), size}, view(index)); }));
}

nb::object count_by_vertex(const Outcome& outcome, Control& control, In<u64> seeds, int limbs, int parts) {
  return out(unlocked(&control, [&] { return outcome.by_vertex(view(seeds), limbs, parts); }));
}

nb::tuple survey_of(const Outcome& outcome) {
  const Survey& survey = outcome.survey;
  return nb::make_tuple(survey.terms, survey.products, survey.coefficients, survey.most_coefficients);
}

void fill_outcome(Outcome& outcome, Control& control) {
  unlocked(&control, [&] { fill_rows(outcome); });
}

void bind_outcome(nb::module_& m) {
  nb::class_<Outcome>(m, "Outcome")
      .def_prop_ro("links", [](const Outcome& self) { return self.statistics.links; })
      .def_prop_ro("most_states", [](const Outcome& self) { return self.statistics.most_states; })
      .def("survey", &survey_of)
      .def("long_weights", [](const Outcome& self) { return copied(self.long_weights); })
      .def("fill", &fill_outcome)
      .def("root", &root_arrays)
      .def("select", &select_copy)
      .def("by_vertex", &count_by_vertex);
}

void make_classes(Classes* self, nb::list shapes, Vec<int> counts, Vec<int> opposite, nb::handle rules) {
  Vec<Sketch> sketches;
  for (nb::handle shape : shapes)
    sketches.push_back(sketch_of(shape));
  new (self) Classes(sketches, std::move(counts), opposite, rules_of(rules));
}

Vec<Vec<int>> pieces_of_class(const Classes& classes, int id) {
  Vec<Vec<int>> pieces;
  for (int piece : classes.pieces(id))
    pieces.emplace_back(classes.piece(piece).begin(), classes.piece(piece).end());
  return pieces;
}

nb::tuple colours_and_arcs(const Classes& classes, int fragment) {
  const Sketch& graph = classes.fragment(fragment).graph;
  Vec<Vec<int>> arcs;
  for (int v = 0; v < graph.size(); ++v) {
    for (Sketch::Arc arc : graph.arcs[v])
      arcs.push_back({v, arc.to, arc.kind});
  }
  return nb::make_tuple(graph.colour, arcs);
}

void bind_classes(nb::module_& m) {
  constexpr nb::keep_alive<1, 5> kBorrowsRules;
  nb::class_<Classes>(m, "Classes")
      .def("__init__", &make_classes, kBorrowsRules)
      .def("__len__", &Classes::size)
      .def("pieces", &pieces_of_class)
      .def("fragment", &colours_and_arcs);
}

// The spec is made under the control too, so that its memory is metered.
template <class MakeSpec>
Outcome run_tables(Control& control, nb::handle python_problem, MakeSpec make_spec) {
  const Problem problem = problem_of(python_problem);
  const bool best = scalar<bool>(python_problem, "best");
  return unlocked(&control, [&] {
    std::unique_ptr<Transitions> spec = make_spec(problem);
    std::unique_ptr<Arithmetic> arithmetic = std::make_unique<Counts>(problem, *spec);
    if (best)
      arithmetic = std::make_unique<Best>();
    return solve_tables(problem, std::move(spec), std::move(arithmetic));
  });
}

PackingItems placed_items_of(nb::handle items) {
  return {rows(items.attr("vertices")), field<int>(items, "types"), rows(items.attr("starting"))};
}

Outcome run_packings(Control& control, nb::handle problem, nb::handle placed, bool thin) {
  const Types types = types_of(problem);
  const PackingItems items = placed_items_of(placed);
  return run_tables(control, problem, [&](const Problem& given) { return packings_spec(given, types, items, thin); });
}

Outcome run_components(Control& control, nb::handle problem, nb::handle placed, nb::handle growth) {
  const Types types = types_of(problem);
  const Ints sorts = field<int>(growth, "sorts");
  const ComponentRules rules{
      .sorts = {reinterpret_cast<const ComponentSort*>(sorts.data()), sorts.size_bytes() / sizeof(ComponentSort)},
      .items = placed_items_of(placed),
      .forward = scalar<int>(growth, "forward"),
      .backward = scalar<int>(growth, "backward"),
      .oriented = scalar<bool>(growth, "oriented"),
      .single = scalar<bool>(growth, "single"),
      .grows_first_term = scalar<bool>(growth, "grows_first_term"),
      .widest = scalar<int>(growth, "widest"),
      .other_vertices = scalar<int>(growth, "other_vertices"),
      .fatal = scalar<int>(growth, "fatal"),
      .noted = scalar<int>(growth, "noted"),
      .cap = scalar<int>(growth, "cap"),
      .connects = scalar<bool>(growth, "connects"),
      .adopts = scalar<bool>(growth, "adopts"),
      .decides_early = scalar<bool>(growth, "decides_early")};
  return run_tables(control, problem, [&](const Problem& given) { return components_spec(given, types, rules); });
}

Outcome run_chains(Control& control, nb::handle problem, bool closed, bool oriented, int forward, int backward,
                   int inner, int first, int last) {
  const ChainShape shape{closed, oriented, forward, backward, inner, first, last};
  return run_tables(control, problem, [&](const Problem& given) { return chains_spec(given, shape); });
}

Outcome run_separations(Control& control, nb::handle problem, Classes& classes) {
  const Types types = types_of(problem);
  return run_tables(control, problem, [&](const Problem& given) { return separations_spec(given, types, classes); });
}

// The left table takes the next one's language.
dense::Wiring wiring_for(Control& control, const dense::Machine& machine, dense::Table& left,
                         const dense::Table* right) {
  return unlocked(&control, [&] {
    dense::Wiring wiring = dense::wire(machine, left.language, right ? right->language : dense::Language());
    left.language = std::move(wiring.language);
    return wiring;
  });
}

dense::Wiring wire_loads(Control& control, nb::handle rule, dense::Table& left, const dense::Table* right) {
  const auto machine = dense::load_machine({.layers = scalar<int>(rule, "layers"),
                                            .left = scalar<u64>(rule, "left"),
                                            .right = scalar<u64>(rule, "right"),
                                            .closed = scalar<u64>(rule, "closed"),
                                            .offered = scalar<u64>(rule, "offered"),
                                            .met = scalar<u64>(rule, "met"),
                                            .items = scalar<Vec<u64>>(rule, "items"),
                                            .used_tolls = scalar<Vec<u32>>(rule, "used_tolls"),
                                            .full = scalar<int>(rule, "full"),
                                            .may_leave_out = scalar<bool>(rule, "may_leave_out")});
  return wiring_for(control, *machine, left, right);
}

dense::Wiring wire_blocks(Control& control, nb::handle rule, dense::Table& table) {
  const auto machine = dense::block_machine({.layers = scalar<int>(rule, "layers"),
                                             .left = scalar<u64>(rule, "left"),
                                             .hub = scalar<int>(rule, "hub"),
                                             .gone = scalar<int>(rule, "gone"),
                                             .linked = scalar<u64>(rule, "linked"),
                                             .barred = scalar<u64>(rule, "barred"),
                                             .edge_tolls = scalar<Vec<u32>>(rule, "edge_tolls"),
                                             .used_toll = scalar<u32>(rule, "used_toll"),
                                             .induced = scalar<bool>(rule, "induced"),
                                             .acyclic = scalar<bool>(rule, "acyclic"),
                                             .single = scalar<bool>(rule, "single"),
                                             .adopts = scalar<bool>(rule, "adopts"),
                                             .shift = scalar<u8>(rule, "shift"),
                                             .last = scalar<bool>(rule, "last")});
  return wiring_for(control, *machine, table, nullptr);
}

// An outcome that keeps its tables borrows from the arguments.
void bind_specs(nb::module_& m) {
  constexpr nb::keep_alive<0, 2> kBorrowsProblem;
  constexpr nb::keep_alive<0, 3> kBorrowsItems;
  constexpr nb::keep_alive<0, 3> kBorrowsClasses;
  constexpr nb::keep_alive<0, 4> kBorrowsGrowth;
  m.def("run_packings", &run_packings, kBorrowsProblem, kBorrowsItems);
  m.def("run_components", &run_components, kBorrowsProblem, kBorrowsItems, kBorrowsGrowth);
  m.def("run_chains", &run_chains, kBorrowsProblem);
  m.def("run_separations", &run_separations, kBorrowsProblem, kBorrowsClasses);
  m.def("wire_loads", &wire_loads, nb::arg(), nb::arg(), nb::arg(), nb::arg().none());
  m.def("wire_blocks", &wire_blocks);
}

}  // namespace

void bind_tables(nb::module_& m) {
  bind_schedule(m);
  bind_outcome(m);
  bind_classes(m);
  bind_specs(m);
}

}  // namespace pc
