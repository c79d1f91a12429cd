// The state is the set of later layers that are denied to an independent set, or that chosen items cover.
#include <bit>

#include "dense/machines.hpp"

namespace pc::dense {
namespace {

class PackingMachine : public Machine {
 public:
  explicit PackingMachine(PackingRule rule) : rule_(std::move(rule)), starting_(rule_.layers) {
    for (int layer = 0; layer < rule_.layers; ++layer)
      layers.push_back({has(rule_.left, layer), has(rule_.right, layer), !has(rule_.closed, layer)});
    for (size_t i = 0; i < rule_.items.size(); ++i) {
      const u64 item = rule_.items[i];
      starting_[std::countr_zero(item)].push_back({item & (item - 1), rule_.independent ? 0 : toll(i)});
    }
  }

  void read(Reading reading, Vec<Transition>& out) const override {
    if (rule_.independent)
      read_membership(reading, out);
    else
      read_cover(reading, out);
  }

 private:
  struct Item {
    u64 others;  // its layers but the first
    u32 toll;
  };

  static bool has(u64 set, int layer) { return set >> layer & 1; }
  u32 toll(size_t i) const { return rule_.tolls.empty() ? 0 : rule_.tolls[i]; }

  void read_membership(Reading reading, Vec<Transition>& out) const {
    const int layer = reading.layer;
    const Presence present = layers[layer];
    auto agrees = [&](u8 symbol) {
      return (!present.left || reading.left == symbol) && (!present.right || reading.right == symbol);
    };
    u64 later = reading.state & ~(u64(1) << layer);
    if (agrees(0))
      out.push_back({later, 0, 0});
    if (!agrees(1) || has(reading.state | rule_.must_stay_out, layer))
      return;
    for (const Item& item : starting_[layer])
      later |= item.others;
    out.push_back({later, 1, present.out ? u8(0) : rule_.chosen_shift, toll(layer)});
  }

  void read_cover(Reading reading, Vec<Transition>& out) const {
    const int layer = reading.layer;
    const u64 later = reading.state & ~(u64(1) << layer);
    if (has(rule_.met, layer)) {
      if (reading.left == reading.right)
        out.push_back({later, 0, 0});
      return;
    }
    const int covers = reading.left + reading.right + has(reading.state, layer);
    const bool offered = has(rule_.offered, layer);
    const u8 covered = offered ? 0 : 1;
    if (covers == 1)
      out.push_back({later, covered, 0});
    if (covers > 0)
      return;
    for (const Item& item : starting_[layer]) {
      if (!(item.others & later))
        out.push_back({later | item.others, covered, rule_.chosen_shift, item.toll});
    }
    const bool is_last_chance = offered || !layers[layer].out;
    if (!is_last_chance)
      out.push_back({later, 0, 0});
    else if (has(rule_.may_leave_out, layer))
      out.push_back({later, 0, rule_.left_out_shift});
    if (offered)
      out.push_back({later, 1, 0});
  }

  PackingRule rule_;
  Vec<Vec<Item>> starting_;  // by their first layers
};

}  // namespace

std::unique_ptr<Machine> packing_machine(PackingRule rule) { return std::make_unique<PackingMachine>(std::move(rule)); }

}  // namespace pc::dense
