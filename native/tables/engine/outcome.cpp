#include "tables/engine/outcome.hpp"

namespace pc {

Vec<int> Outcome::select(Coefficient coefficient, std::span<const u64> index) {
  if (!links_sorted_)
    sort_links();
  poll();
  Vec<int> description;
  arithmetic->select(kept, coefficient, index,
                     [&](int node, u32 choice) { spec->describe(node, choice, description); });
  return description;
}

// The order of the links into a state numbers its copies, so the sort must be stable.
void Outcome::sort_links() {
  for (KeptTables::Layer& layer : kept.layers) {
    poll();
    std::stable_sort(layer.links.begin(), layer.links.end(), [](const Link& a, const Link& b) { return a.to < b.to; });
  }
  links_sorted_ = true;
}

}  // namespace pc
