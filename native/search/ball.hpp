// The distances from one vertex, as far as some radius. Moving it costs its own area, not the host's.
#pragma once

#include "sieve.hpp"

namespace pc::search {

class Ball {
 public:
  bool covers(int centre, int reach) const { return centre_ == centre && radius_ >= reach; }
  size_t size() const { return size_; }

  // The test for lying within `reach` of the centre. Outside the ball the difference wraps, and so fails.
  auto within(int reach) const {
    return [level = level_.data(), reach](int v) { return uint16_t(level[v] - 1) <= reach; };
  }

  [[gnu::noinline]] void move(Rows host, int centre, int radius) {
    level_.resize(host.size());
    members_.resize(host.size() + 1);
    uint16_t* const level = level_.data();
    for (int v : Ints(members_.data(), size_))
      level[v] = 0;

    Sieve queue(members_.data());
    queue.offer(centre, true);
    level[centre] = 1;
    for (const int* u = queue.begin(); u != queue.end() && level[*u] <= radius; ++u) {
      const uint16_t next = level[*u] + 1;
      for (int w : host[*u]) {
        const uint16_t known = level[w];
        queue.offer(w, !known);
        level[w] = known ? known : next;
      }
    }
    centre_ = centre;
    radius_ = radius;
    size_ = queue.size();
  }

 private:
  int centre_ = -1;
  int radius_ = 0;
  Vec<uint16_t> level_;  // the distance plus one, or 0 outside
  Raw<int> members_;
  size_t size_ = 0;
};

}  // namespace pc::search
