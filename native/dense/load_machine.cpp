// The state has the loads that chosen items put on later layers, in `full` bits each.
#include "dense/load_machine.hpp"

#include <bit>

namespace pc::dense {
namespace {

class LoadMachine : public Machine {
 public:
  explicit LoadMachine(const LoadRule& rule) : rule_(rule) {
    for (int layer = 0; layer < rule.layers; ++layer)
      layers.push_back({has(rule.left, layer), has(rule.right, layer), !has(rule.closed, layer)});
  }

  void read(Reading reading, Vec<Transition>& out) const override {
    const int layer = reading.layer;
    if (!has(rule_.met, layer)) {
      const int pending = load_at(reading.state, layer);
      const Transition later{reading.state - (u64(pending) << rule_.full * layer), 0, 0};
      choose(layer, 0, reading.left + reading.right + pending, later, out);
    } else if (reading.left == reading.right) {
      out.push_back({reading.state, 0, 0});
    }
  }

 private:
  static constexpr size_t kItemWords = 4;

  static bool has(u64 set, int layer) { return set >> layer & 1; }
  int load_at(u64 state, int layer) const { return int(state >> rule_.full * layer) & ((1 << rule_.full) - 1); }

  // Each way to add some of the items that start in this layer, from the one at `from` on.
  void choose(int layer, size_t from, int load, Transition later, Vec<Transition>& out) const {
    if (load > rule_.full)
      return;
    write(layer, load, later, out);
    for (size_t at = from; at < rule_.items.size(); at += kItemWords) {
      const u64 item = rule_.items[at];
      if (std::countr_zero(item) != layer)
        continue;
      const int added = int(rule_.items[at + 1]);
      Transition next{later.state, 0, u8(later.shift + rule_.items[at + 2]), u32(later.toll + rule_.items[at + 3])};
      bool fits = true;
      for (u64 bits = item & (item - 1); bits; bits &= bits - 1) {
        fits &= load_at(later.state, std::countr_zero(bits)) + added <= rule_.full;
        next.state += u64(added) << rule_.full * std::countr_zero(bits);
      }
      if (fits)
        choose(layer, at + kItemWords, load + added, next, out);
    }
  }

  // An offered vertex is written as the load that the other side must give it.
  void write(int layer, int load, Transition later, Vec<Transition>& out) const {
    const bool offered = has(rule_.offered, layer);
    const bool is_last_chance = offered || !layers[layer].out;
    if (is_last_chance && load == 0 && rule_.may_leave_out)
      out.push_back(later);
    later.toll += rule_.used_tolls[layer];
    later.out = u8(offered ? rule_.full - load : load);
    if (layers[layer].out || load == rule_.full)
      out.push_back(later);
  }

  LoadRule rule_;
};

}  // namespace

std::unique_ptr<Machine> load_machine(const LoadRule& rule) { return std::make_unique<LoadMachine>(rule); }

}  // namespace pc::dense
