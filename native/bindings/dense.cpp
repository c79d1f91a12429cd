
#include "bindings/arrays.hpp"
#include "dense/engine.hpp"
#include "dense/machines.hpp"

namespace pc {
namespace {

dense::PackingRule packing_rule_of(nb::handle rule) {
  return {.layers = scalar<int>(rule, "layers"),
          .left = scalar<u64>(rule, "left"),
          .right = scalar<u64>(rule, "right"),
          .closed = scalar<u64>(rule, "closed"),
          .independent = scalar<bool>(rule, "independent"),
          .items = scalar<Vec<u64>>(rule, "items"),
          .must_stay_out = scalar<u64>(rule, "must_stay_out"),
          .tolls = scalar<Vec<u32>>(rule, "tolls"),
          .offered = scalar<u64>(rule, "offered"),
          .met = scalar<u64>(rule, "met"),
          .may_leave_out = scalar<u64>(rule, "may_leave_out"),
          .chosen_shift = scalar<u8>(rule, "chosen_shift"),
          .left_out_shift = scalar<u8>(rule, "left_out_shift")};
}

dense::ChainRule chain_rule_of(nb::handle rule) {
  return {.layers = scalar<int>(rule, "layers"),
          .left = scalar<u64>(rule, "left"),
          .own = scalar<int>(rule, "own"),
          .neighbours = scalar<u64>(rule, "neighbours"),
          .usable = {scalar<u64>(rule, "usable_in"), scalar<u64>(rule, "usable_out")},
          .forced = scalar<u64>(rule, "forced"),
          .edge_tolls = scalar<Vec<u32>>(rule, "edge_tolls"),
          .used_toll = scalar<u32>(rule, "used_toll"),
          .directed = scalar<bool>(rule, "directed"),
          .closed = scalar<bool>(rule, "closed"),
          .induced = scalar<bool>(rule, "induced"),
          .may_leave_out = scalar<bool>(rule, "may_leave_out"),
          .may_be_inner = scalar<bool>(rule, "may_be_inner"),
          .may_end = {scalar<bool>(rule, "may_start"), scalar<bool>(rule, "may_finish")},
          .used_shift = scalar<u8>(rule, "used_shift"),
          .first = scalar<bool>(rule, "first"),
          .last = scalar<bool>(rule, "last")};
}

// The left table takes the next one's language, and keeps its values until the engine has followed the wiring.
dense::Wiring wired(Control& control, const dense::Machine& machine, dense::Table& left, const dense::Table* right) {
  return unlocked(&control, [&] {
    dense::Wiring wiring = dense::wire(machine, left.language, right ? right->language : dense::Language());
    left.language = std::move(wiring.language);
    return wiring;
  });
}

dense::Wiring wire_packing(Control& control, nb::handle rule, dense::Table& left, const dense::Table* right) {
  return wired(control, *dense::packing_machine(packing_rule_of(rule)), left, right);
}

dense::Wiring wire_chain(Control& control, nb::handle rule, dense::Table& table) {
  return wired(control, *dense::chain_machine(chain_rule_of(rule)), table, nullptr);
}

dense::Table table_with(dense::Values values) {
  dense::Table table;
  table.values = std::move(values);
  return table;
}

dense::Table dense_table(In<u64> words, int low, int coefficients, int limbs, bool rounded, i64 exponent) {
  return table_with(dense::values_of(view(words), {.pages = nullptr,
                                                   .low = low,
                                                   .coefficients = coefficients,
                                                   .limbs = limbs,
                                                   .rounded = rounded,
                                                   .exponent = exponent}));
}

nb::tuple dense_values(const dense::Table& table) {
  const dense::Values& values = table.values;
  Vec<u64> words(values.pages->states() * values.stride());
  for (u32 rank = 0; rank < values.pages->states(); ++rank)
    std::copy_n(values.pages->places()[rank], values.stride(), words.data() + rank * values.stride());
  return nb::make_tuple(values.low, values.limbs, out(std::move(words)), values.exponent);
}

// Without its words, it can only tell `retreat` which sizes it had.
dense::Table outline(const dense::Table& table) {
  dense::Values values = table.values;
  values.pages = std::make_shared<dense::Pages>(nullptr, 0, values.stride());
  return table_with(std::move(values));
}

void advance_densely(dense::Engine& engine, Control& control, const dense::Wiring& wiring, dense::Table& left,
                     const dense::Table* right, int low, int high) {
  unlocked(&control, [&] { engine.advance(wiring, left.values, right ? &right->values : nullptr, {low, high}); });
}

dense::Table retreat_densely(dense::Engine& engine, Control& control, dense::Wiring& wiring, dense::Table& completions,
                             const dense::Table* right, const dense::Table& before, u32 tolls, u32 spared) {
  return table_with(unlocked(&control, [&] {
    return engine.retreat(wiring, completions.values, right ? &right->values : nullptr, before.values, tolls, spared);
  }));
}

void branch_densely(dense::Engine& engine, Control& control, dense::Wiring& wiring, dense::Table& left,
                    const dense::Table& completions, const dense::Table& before) {
  unlocked(&control, [&] { engine.branch(wiring, left.values, completions.values, before.values); });
}

}  // namespace

void bind_dense(nb::module_& m) {
  const nb::arg any;
  const auto optional = nb::arg().none();
  nb::exception<dense::Tangled>(m, "Tangled");
  m.attr("DENSE_LIMB_BITS") = dense::kLimbBits;
  nb::class_<dense::Table>(m, "DenseTable")
      .def(nb::init<>())
      .def("shared", [](const dense::Table& self) { return table_with(self.values); })
      .def("outline", &outline)
      .def("values", &dense_values);
  nb::class_<dense::Wiring>(m, "DenseWiring").def_prop_ro("states", [](const dense::Wiring& self) {
    return self.states.out;
  });
  m.def("dense_table", &dense_table);
  m.def("wire_packing", &wire_packing, any, any, any, optional);
  m.def("wire_chain", &wire_chain);
  nb::class_<dense::Engine>(m, "DenseEngine")
      .def(nb::init<>())
      .def("advance", &advance_densely, any, any, any, optional, any, any)
      .def("retreat", &retreat_densely, any, any, any, optional, any, any, any)
      .def("branch", &branch_densely);
}

}  // namespace pc
