#include "determinant/determinant.hpp"

#include "bindings/arrays.hpp"

namespace pc {

void bind_determinant(nb::module_& m) {
  m.def("kasteleyn_signs", [](Control& control, nb::handle graph) {
    const Rows whole = rows(graph);
    return out(unlocked(&control, [&] { return determinant::kasteleyn_signs(whole); }));
  });
  m.def("plan_fronts", [](Control& control, nb::handle graph) {
    const Rows whole = rows(graph);
    determinant::Fronts fronts = unlocked(&control, [&] { return determinant::plan_fronts(whole); });
    return nb::make_tuple(out(std::move(fronts.of_vertex)), out(std::move(fronts.parent)),
                          out(std::move(fronts.boundary)));
  });
  m.def("pfaffian", [](Control& control, nb::handle given, In<int> values, In<int> primes) {
    const determinant::Matrix matrix{scalar<bool>(given, "halved"), scalar<bool>(given, "symmetric"),
                                     field<int>(given, "front"),    field<int>(given, "parent"),
                                     field<int>(given, "start"),    field<int>(given, "row"),
                                     field<int>(given, "column"),   field<int>(given, "variable"),
                                     field<int>(given, "sign"),     scalar<int>(given, "first_wanted")};
    return out(unlocked(&control, [&] { return determinant::pfaffian(matrix, view(values), view(primes)); }));
  });
  m.def("sums_of_units", [](Control& control, In<u64> residues, In<u64> units) {
    return out(
        unlocked(&control, [&] { return determinant::sums_of_units(view(residues), view(units), units.shape(1)); }));
  });
}

}  // namespace pc
