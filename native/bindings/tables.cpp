#include <nanobind/stl/vector.h>

#include "bindings/arrays.hpp"
#include "tables/classes.hpp"
#include "tables/orders.hpp"

namespace pc {

static Problem problem_of(nb::handle problem) {
  nb::object counters = problem.attr("counters");
  return {host_of(problem.attr("host")),
          rules_of(problem.attr("rules")),
          scalar<const Schedule*>(problem, "schedule"),
          {scalar<bool>(counters, "sized"),
           scalar<bool>(counters, "exact"),
           {scalar<int>(counters, "low"), scalar<int>(counters, "high")},
           scalar<u64>(counters, "bias"),
           scalar<u64>(counters, "guard"),
           field<u64>(counters, "zone_tally"),
           field<bool>(counters, "required")},
          field<double>(problem, "shares"),
          scalar<bool>(problem, "keep")};
}

static Types types_of(nb::handle problem) {
  nb::object counters = problem.attr("counters");
  return {field<int>(counters, "type_vertices"), field<int>(counters, "type_counts"),
          field<int>(counters, "type_shifts")};
}

static Sketch sketch_of(nb::handle pattern) {
  Sketch graph;
  for (nb::handle colour : pattern.attr("colour")) graph.add(nb::cast<int>(colour));
  int p = 0;
  for (nb::handle row : pattern.attr("adjacent")) {
    for (auto [q, kind] : nb::cast<nb::dict>(row)) graph.arcs[p].push_back({nb::cast<int>(q), nb::cast<int>(kind)});
    ++p;
  }
  return graph;
}

template <class Sequence>
static nb::object copied(const Sequence& values) {
  return out(Vec<typename Sequence::value_type>(values.begin(), values.end()));
}

static void bind_decompositions(nb::module_& m) {
  m.def("eliminate_greedily",
        [](Control& control, nb::handle graph, int movable, int most_degree, bool by_fill, u64 seed) {
          Rows whole = rows(graph);
          OwnedRows rest;
          Vec<int> order =
              unlocked(&control, [&] { return eliminate_greedily(whole, movable, most_degree, by_fill, seed, rest); });
          return nb::make_tuple(out(std::move(order)), out(std::move(rest)));
        });
  m.def("grow_frontier", [](Control& control, nb::handle graph, In<int> starts, u64 seed) {
    Rows whole = rows(graph);
    return out(unlocked(&control, [&] { return grow_frontier(whole, view(starts), seed); }));
  });
  nb::class_<Schedule>(m, "Schedule")
      .def("__init__",
           [](Schedule* self, Control& control, nb::handle reach, In<int> order, int most_width) {
             Rows whole = rows(reach);
             unlocked(&control, [&] { new (self) Schedule(whole, view(order), most_width); });
           })
      .def_ro("positions", &Schedule::positions)
      .def("nodes",
           [](const Schedule& self) {
             Vec<int> fields;
             for (const Node& n : self.nodes)
               fields.insert(fields.end(), {n.left, n.right, n.size, n.width, n.doubles});
             return out(std::move(fields));
           })
      .def("layout", [](const Schedule& self, int node) { return copied(self.layouts.view()[node]); })
      .def("twins", [](const Schedule& self, Control& control) {
        return out(unlocked(&control, [&] {
          return self.twins([&](int node, std::vector<int>& signature) {
            Ints moves = self.moves.view()[node];
            for (size_t i = 1; i < moves.size(); i += 2) signature.push_back(moves[i]);
          });
        }));
      });
}

void bind_tables(nb::module_& m) {
  bind_decompositions(m);
  nb::class_<Outcome>(m, "Outcome")
      .def_ro("links", &Outcome::links)
      .def_ro("most_states", &Outcome::most_states)
      .def("root",
           [](const Outcome& self) {
             Vec<int> sizes;
             for (const Row& row : self.root.rows) sizes.insert(sizes.end(), {row.low, row.high});
             return nb::make_tuple(copied(self.finals), copied(self.tallies), out(std::move(sizes)),
                                   copied(self.root.words), self.root.limbs);
           })
      .def("select",
           [](Outcome& self, Control& control, int state, int size, In<u64> index) {
             Vec<int> choices;
             unlocked(&control,
                      [&] { self.select(state, size, {index.data(), index.data() + index.size()}, choices); });
             return out(std::move(choices));
           })
      .def("by_vertex", [](const Outcome& self, Control& control, In<u64> seeds, int limbs) {
        return out(unlocked(&control, [&] { return self.by_vertex(view(seeds), limbs); }));
      });

  nb::class_<Classes>(m, "Classes")
      .def(
          "__init__",
          [](Classes* self, nb::list shapes, std::vector<int> counts, std::vector<int> opposite, nb::handle rules) {
            std::vector<Sketch> sketches;
            for (nb::handle shape : shapes) sketches.push_back(sketch_of(shape));
            new (self) Classes(std::move(sketches), std::move(counts), std::move(opposite), rules_of(rules));
          },
          nb::keep_alive<1, 5>())
      .def("__len__", &Classes::size)
      .def("pieces",
           [](const Classes& self, int id) {
             std::vector<std::vector<int>> pieces;
             for (int piece : self.pieces(id)) pieces.emplace_back(self.piece(piece).begin(), self.piece(piece).end());
             return pieces;
           })
      .def("fragment", [](const Classes& self, int id) {
        const Sketch& graph = self.fragment(id).graph;
        std::vector<std::vector<int>> arcs;
        for (int v = 0; v < graph.size(); ++v)
          for (Sketch::Arc arc : graph.arcs[v]) arcs.push_back({v, arc.to, arc.kind});
        return nb::make_tuple(graph.colour, arcs);
      });

  // An outcome that keeps its tables borrows from the arguments.
  m.def(
      "run_packings",
      [](Control& control, nb::handle problem, nb::handle items, In<int> item_types, nb::handle starting) {
        return unlocked(
            &control, [p = problem_of(problem), types = types_of(problem), sets = rows(items), firsts = rows(starting),
                       &item_types] { return run_packings(p, types, sets, view(item_types), firsts); });
      },
      nb::keep_alive<0, 2>());
  m.def(
      "run_chains",
      [](Control& control, nb::handle problem, bool closed, bool oriented, int forward, int backward, int inner,
         int first, int last) {
        ChainShape shape{closed, oriented, forward, backward, inner, first, last};
        return unlocked(&control, [p = problem_of(problem), shape] { return run_chains(p, shape); });
      },
      nb::keep_alive<0, 2>());
  m.def(
      "run_separations",
      [](Control& control, nb::handle problem, Classes& classes) {
        return unlocked(&control, [p = problem_of(problem), types = types_of(problem), &classes] {
          return run_separations(p, types, classes);
        });
      },
      nb::keep_alive<0, 2>(), nb::keep_alive<0, 3>());
}

}  // namespace pc
