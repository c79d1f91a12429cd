#include "dense/links.hpp"

#include <algorithm>

namespace pc::dense {
namespace {

// A head is sorted, and starts a loop with a jump to memory that is not cached. A tail is only copied.
constexpr double kHeadAgainstTail = 12;

}  // namespace

Links::Links(const Wiring& wiring, double most_tail) {
  if (!wiring.nodes())
    return;
  const int cut = choose_cut(wiring, most_tail);
  list_heads(wiring, cut);
  list_tails(wiring, cut);
  list_blocks(wiring, cut);
}

int Links::choose_cut(const Wiring& wiring, double most_tail) {
  Vec<double> heads(wiring.nodes(), 0);
  heads[0] = 1;
  for (u32 node = 0; node < wiring.nodes(); ++node) {
    for (const Wiring::Arc& arc : wiring.from(node))
      heads[arc.to] += heads[node];
  }
  Vec<double> tails(wiring.nodes(), 0);
  Vec<u32> shifts(wiring.nodes(), 0);
  for (u32 node = wiring.nodes(); node-- > 0;) {
    tails[node] = wiring.from(node).empty();
    for (const Wiring::Arc& arc : wiring.from(node)) {
      tails[node] += tails[arc.to];
      shifts[node] = std::max(shifts[node], arc.part.shift + shifts[arc.to]);
    }
  }
  count = tails[0];
  most_shift = shifts[0];

  int best = wiring.layers() - 1;
  double least_cost = kHeadAgainstTail * count;
  for (int layer = 0; layer < wiring.layers(); ++layer) {
    double all_heads = 0;
    double all_tails = 0;
    double in_blocks = 0;
    for (u32 node = wiring.layer_start[layer]; node < wiring.layer_start[layer + 1]; ++node) {
      all_heads += heads[node];
      all_tails += tails[node];
      in_blocks += heads[node] * wiring.block[node];
    }
    const double cost = kHeadAgainstTail * all_heads + all_tails;
    if (cost < least_cost && in_blocks <= most_tail * all_heads) {
      best = layer;
      least_cost = cost;
    }
  }
  return best;
}

void Links::list_heads(const Wiring& wiring, int cut) {
  heads_.push_back({{}, 0});
  Vec<Head> longer;
  for (int layer = 0; layer < cut; ++layer) {
    longer.clear();
    for (const Head& head : heads_) {
      for (const Wiring::Arc& arc : wiring.from(head.node))
        longer.push_back({head.link + arc.part, arc.to});
    }
    heads_.swap(longer);
    poll();
  }
  for (Head& head : heads_)
    head.node -= wiring.layer_start[cut];
  std::sort(heads_.begin(), heads_.end(), [](const Head& a, const Head& b) { return a.link.out < b.link.out; });
}

// From the last layer up, so that links that differ only in the last layers are neighbours.
void Links::list_tails(const Wiring& wiring, int cut) {
  Vec<Link> shorter;
  Vec<size_t> shorter_start;
  for (int layer = wiring.layers() - 1; layer >= cut; --layer) {
    tails_.swap(shorter);
    tail_start_.swap(shorter_start);
    tails_.clear();
    tail_start_.assign(1, 0);
    const u32 below = wiring.layer_start[layer + 1];
    for (u32 node = wiring.layer_start[layer]; node < below; ++node) {
      if (wiring.from(node).empty())
        tails_.emplace_back();
      for (const Wiring::Arc& arc : wiring.from(node)) {
        for (size_t i = shorter_start[arc.to - below]; i < shorter_start[arc.to - below + 1]; ++i)
          tails_.push_back(arc.part + shorter[i]);
      }
      tail_start_.push_back(tails_.size());
    }
    poll();
  }
}

void Links::list_blocks(const Wiring& wiring, int cut) {
  const u32* const states = wiring.block.data() + wiring.layer_start[cut];
  Vec<u32> node_fan_in;
  Vec<u32> arrivals;
  for (u32 node = 0; node + 1 < tail_start_.size(); ++node) {
    arrivals.assign(states[node], 0);
    for (const Link& tail : tails({{}, node}))
      ++arrivals[tail.out];
    node_fan_in.push_back(std::ranges::max(arrivals));
  }
  for (size_t first = 0; first < heads_.size();) {
    const Head& head = heads_[first];
    size_t end = first;
    u64 arriving = 0;
    for (; end < heads_.size() && heads_[end].link.out == head.link.out; ++end)
      arriving += node_fan_in[heads_[end].node];
    blocks.push_back({head.link.out, states[head.node], {&head, end - first}});
    fan_in = std::max(fan_in, arriving);
    first = end;
  }
}

}  // namespace pc::dense
