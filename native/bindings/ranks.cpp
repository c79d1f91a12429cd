#include "bindings/arrays.hpp"
#include "ranks/marginals.hpp"
#include "ranks/moves.hpp"
#include "ranks/passes.hpp"
#include "ranks/totals.hpp"
#include "ranks/vectors.hpp"

namespace pc {
namespace ranks {
namespace {

template <class T>
Vec<T> vec_of(std::span<const T> values) {
  return Vec<T>(values.begin(), values.end());
}

Vec<double> flattened(std::span<const Residues> numbers) {
  Vec<double> lanes;
  for (const Residues& number : numbers)
    for (int lane = 0; lane < kLanes; ++lane)
      lanes.push_back(number.lanes[lane]);
  return lanes;
}

void bind_sweeps(nb::module_& m) {
  m.def("passes_over", [](Control& control, nb::handle map, In<double> potential, double depth) {
    const Triangulation triangulation{rows(map.attr("graph")), field<int>(map, "twin"), field<int>(map, "first_slots"),
                                      scalar<int>(map, "real_vertices")};
    Passes found = unlocked(&control, [&] { return passes_over(triangulation, view(potential), depth); });
    return nb::make_tuple(out(std::move(found.order)), out(std::move(found.vertex_places)),
                          out(std::move(found.edge_places)));
  });
  m.def("moves_for", [](Control& control, nb::handle graph, In<int> vertex_places, In<int> edge_places, size_t most) {
    const Rows whole = rows(graph);
    Moves found = unlocked(&control, [&] { return moves_for(whole, view(vertex_places), view(edge_places), most); });
    return nb::make_tuple(out(std::move(found.moves)), out(std::move(found.subjects)), found.most_sites);
  });
}

void make_program(Program* self, nb::handle sectors, nb::list tables, In<int> steps, In<int> factors, int last_state) {
  Vec<Table> own;
  for (nb::handle table : tables)
    own.push_back({Table::Kind(scalar<int>(table, "kind")), Side(scalar<int>(table, "side")),
                   vec_of(records<Entry>(table, "entries")), vec_of(records<Entry>(table, "marks"))});
  Sectors graded{scalar<int>(sectors, "letters"), vec_of(field<int>(sectors, "next")),
                 vec_of(field<int>(sectors, "odd")), scalar<int>(sectors, "shadow"), scalar<int>(sectors, "tolled")};
  new (self) Program(std::move(graded), std::move(own), view(steps), view(factors), last_state);
}

void bind_train(nb::module_& m) {
  nb::class_<Train>(m, "Train")
      .def(
          "__init__",
          [](Train* self, const Program& program, nb::handle modulus, int order, bool backward, double most_terms) {
            const std::span<const float> factors = field<float>(modulus, "factors");
            new (self) Train(program, Field(field<int>(modulus, "primes")), factors, order, Time(backward));
            self->effort.most_terms = most_terms;
          },
          nb::keep_alive<1, 2>(), nb::keep_alive<1, 3>())
      .def(
          "copy", [](const Train& train) { return train; }, nb::keep_alive<0, 1>())
      .def_prop_ro("position", &Train::position)
      .def("exact_with", [](const Train& future, int order) { return future.tolls.exact_with(order); })
      .def("primes", [](const Train& train) { return out(flattened(std::array{Residues(train.field().primes)})); })
      .def("effort",
           [](const Train& train) {
             const Effort& spent = train.effort;
             return out(Vec<double>{spent.steps, spent.terms, spent.products, spent.summands});
           })
      .def("run_to",
           [](Train& train, Control& control, int position) { unlocked(&control, [&] { train.run_to(position); }); })
      .def("record", [](Train& future, Control& control, int begin) {
        return unlocked(&control, [&] { return record(future, begin); });
      });
}

Meeting* for_totals(Train& past, const Train& future, In<int> targets) {
  return new Totals(past, future, records<Powers>(view(targets)));
}

Meeting* for_marginals(Train& past, const Train& future, int lowest, int highest) {
  return new Marginals(past, future, lowest, highest);
}

void bind_meeting(nb::module_& m) {
  nb::class_<Stretch>(m, "Stretch").def_ro("bytes", &Stretch::bytes);
  nb::class_<Meeting>(m, "Meeting")
      .def_prop_ro("most_bytes", &Meeting::most_bytes)
      .def("advance", [](Meeting& meeting, Control& control, Stretch& stretch) {
        return out(unlocked(&control, [&] { return flattened(meeting.advance(stretch)); }));
      });
  m.def("meet_for_totals", &for_totals, nb::keep_alive<0, 1>());
  m.def("meet_for_marginals", &for_marginals, nb::keep_alive<0, 1>());
}

}  // namespace
}  // namespace ranks

void bind_ranks(nb::module_& m) {
  nb::exception<ranks::TooCostly>(m, "TooCostly");
  m.def("limit_vector_bits", [](int bits) {
    ranks::most_vector_bits = bits;
    return ranks::vector_bits();
  });
  nb::class_<ranks::Program>(m, "Program").def("__init__", &ranks::make_program).def("__len__", &ranks::Program::size);
  ranks::bind_sweeps(m);
  ranks::bind_train(m);
  ranks::bind_meeting(m);
}

}  // namespace pc
