// Best values, for tables that are not sized. A state holds the most vertices that a part of a copy with that state can
// have, plus one, so that 0 stands for no such part. Sums become maxima, and products sums.
#pragma once

#include "tables/values/arithmetic.hpp"

namespace pc {

class Best final : public Arithmetic {
 public:
  void set_unit(Values& unit) const override {
    fit(unit.words, 1);
    unit.words[0] = kEmptyCopy;
  }

  void prepare_step(int, Extent extent, Values&, Values& to) override { fit(to.words, extent.coefficients); }
  void prepare_join(Extent extent, Values&, Values&, Values& to) override { fit(to.words, extent.coefficients); }

  void set_zero(Values& values, u64 first_coefficient, u64 count) const override {
    std::fill_n(values.words.data() + first_coefficient, count, kNone);
  }

  void add_steps(Links links, const Values& from, Values& to) const override {
    for (const Link& link : links) {
      if (link.to != Link::kDropped)
        to.words[link.to] = std::max(to.words[link.to], stepped(link, from));
    }
  }

  void add_joins(Links links, const Values& left, const Values& right, Values& to) const override {
    for (const Link& link : links) {
      if (link.to != Link::kDropped)
        to.words[link.to] = std::max(to.words[link.to], joined(link, left, right));
    }
  }

  // Traces one best copy, whatever the index.
  void select(const KeptTables& tables, Coefficient root, std::span<const u64>, OnChoice report) const override {
    Vec<std::pair<int, u32>> pending{{tables.root(), root.state}};
    while (!pending.empty()) {
      const auto [index, state] = pending.back();
      pending.pop_back();
      if (index < 0)
        continue;
      const Node& node = tables.schedule->nodes[index];
      const Link link = best_link(tables, index, state);
      pending.emplace_back(node.left, link.from);
      if (node.is_join())
        pending.emplace_back(node.right, link.other);
      else if (link.uses)
        report(index, link.other);
    }
  }

 private:
  static constexpr u64 kNone = 0;
  static constexpr u64 kEmptyCopy = 1;

  static u64 stepped(const Link& link, const Values& from) {
    const u64 value = from.words[link.from];
    return value == kNone ? kNone : value + link.uses;
  }

  static u64 joined(const Link& link, const Values& left, const Values& right) {
    const u64 first = left.words[link.from];
    const u64 second = right.words[link.other];
    return first == kNone || second == kNone ? kNone : first + second - kEmptyCopy;
  }

  static Link best_link(const KeptTables& tables, int index, u32 state) {
    const Node& node = tables.schedule->nodes[index];
    const Values& left = tables.values(node.left);
    const Links links = tables.layers[index].links;
    for (const Link& link : std::ranges::equal_range(links, state, {}, &Link::to)) {
      const u64 value = node.is_join() ? joined(link, left, tables.values(node.right)) : stepped(link, left);
      if (value == tables.values(index).words[state])
        return link;
    }
    throw std::logic_error("no link gives the state its value");
  }
};

}  // namespace pc
