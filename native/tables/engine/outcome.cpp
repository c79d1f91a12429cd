#include "tables/engine/outcome.hpp"

namespace pc {
namespace {

// A counting sort, which is stable: the order of the links into a state numbers its copies.
void sort_by_target(Raw<Link>& links, size_t states) {
  Vec<size_t> next(states + 1);
  for (const Link& link : links)
    ++next[link.to + 1];
  for (size_t state = 0; state < states; ++state)
    next[state + 1] += next[state];
  const Raw<Link> unsorted(links);
  for (const Link& link : unsorted) {
    links[next[link.to]] = link;
    ++next[link.to];
  }
}

}  // namespace

Vec<int> Outcome::select(Coefficient coefficient, std::span<const u64> index) {
  if (!links_sorted_)
    sort_links();
  poll();
  Vec<int> description;
  arithmetic->select(kept, coefficient, index,
                     [&](int node, u32 choice) { spec->describe(node, choice, description); });
  return description;
}

void Outcome::sort_links() {
  for (KeptTables::Layer& layer : kept.layers) {
    poll();
    sort_by_target(layer.links, layer.values.rows.size());
  }
  links_sorted_ = true;
}

}  // namespace pc
