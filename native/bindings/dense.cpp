#include <nanobind/stl/vector.h>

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
          .items = scalar<std::vector<u64>>(rule, "items"),
          .must_stay_out = scalar<u64>(rule, "must_stay_out"),
          .offered = scalar<u64>(rule, "offered"),
          .met = scalar<u64>(rule, "met"),
          .may_leave_out = scalar<bool>(rule, "may_leave_out"),
          .chosen_shift = scalar<u8>(rule, "chosen_shift"),
          .left_out_shift = scalar<u8>(rule, "left_out_shift")};
}

dense::ChainRule chain_rule_of(nb::handle rule) {
  return {.layers = scalar<int>(rule, "layers"),
          .left = scalar<u64>(rule, "left"),
          .own = scalar<int>(rule, "own"),
          .neighbours = scalar<u64>(rule, "neighbours"),
          .usable = scalar<u64>(rule, "usable"),
          .closed = scalar<bool>(rule, "closed"),
          .induced = scalar<bool>(rule, "induced"),
          .may_leave_out = scalar<bool>(rule, "may_leave_out"),
          .may_be_inner = scalar<bool>(rule, "may_be_inner"),
          .may_end = scalar<bool>(rule, "may_end"),
          .used_shift = scalar<u8>(rule, "used_shift"),
          .first = scalar<bool>(rule, "first"),
          .last = scalar<bool>(rule, "last")};
}

void pack_densely(dense::Engine& engine, Control& control, nb::handle rule, dense::Table& left, dense::Table* right,
                  int low, int high) {
  const auto machine = dense::packing_machine(packing_rule_of(rule));
  unlocked(&control, [&] { engine.apply(*machine, left, right, {low, high}); });
}

void chain_densely(dense::Engine& engine, Control& control, nb::handle rule, dense::Table& table, int low, int high) {
  const auto machine = dense::chain_machine(chain_rule_of(rule));
  unlocked(&control, [&] { engine.apply(*machine, table, nullptr, {low, high}); });
}

nb::tuple dense_values(const dense::Table& table) {
  const dense::Values& values = table.values;
  return nb::make_tuple(values.low, values.limbs, out(Vec<u64>(values.words.begin(), values.words.end())));
}

}  // namespace

void bind_dense(nb::module_& m) {
  nb::exception<dense::Tangled>(m, "Tangled");
  m.attr("DENSE_LIMB_BITS") = dense::kLimbBits;
  nb::class_<dense::Table>(m, "DenseTable")
      .def(nb::init<>())
      .def_prop_ro("states", [](const dense::Table& self) { return self.language.size(); })
      .def("values", &dense_values);
  nb::class_<dense::Engine>(m, "DenseEngine")
      .def(nb::init<>())
      .def_ro("links", &dense::Engine::links)
      .def("pack", &pack_densely, nb::arg(), nb::arg(), nb::arg(), nb::arg().none(), nb::arg(), nb::arg())
      .def("chain", &chain_densely);
}

}  // namespace pc
