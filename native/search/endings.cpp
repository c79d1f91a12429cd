#include "search/endings.hpp"

namespace pc::search {

void Endings::list(const Host& host, const Course& course, int target, int floor, Ticker& ticker) {
  constexpr int kEndingWork = 30;
  // One more step before an ending that is listed: the one at `place` among those from the step's head.
  struct Offer {
    i64 weight;
    int slot;
    int place;

    bool operator<(const Offer& other) const { return weight > other.weight; }
  };
  numbers_.resize(host.size(), -1);
  for (int v : starts_)
    numbers_[v] = -1;
  starts_.clear();
  by_start_.clear();
  links_.clear();
  target_ = target;
  Vec<Offer> heap;
  auto offer_steps_to = [&](int v, const Ending& rest, int place) {
    ticker.tick(host.degree(v) + kEndingWork);
    for (int slot = host.start[v]; slot < host.start[v + 1]; ++slot) {
      const int u = host.target[slot];
      const int inward = course.opposite[slot];
      const bool allowed = course.uses[inward] & (v == target ? Course::kEnds : Course::kPasses);
      const bool repeats = u == target || (numbers_[u] >= 0 && (rest.inner[numbers_[u] / 64] >> numbers_[u] % 64) & 1);
      if (!allowed || repeats || (floor >= 0 && course.rank[u] <= floor))
        continue;
      heap.push_back({rest.weight + course.weights[inward], inward, place});
      std::push_heap(heap.begin(), heap.end());
    }
  };
  Ending none{};
  none.link = -1;
  offer_steps_to(target, none, -1);
  reach_ = std::numeric_limits<i64>::max();
  while (!heap.empty()) {
    std::pop_heap(heap.begin(), heap.end());
    const Offer offer = heap.back();
    heap.pop_back();
    const int start = host.target[course.opposite[offer.slot]];
    const int head = host.target[offer.slot];
    const bool is_new = numbers_[start] < 0;
    if (links_.size() >= size_t(course.endings) || (is_new && starts_.size() == 64 * kWords)) {
      reach_ = offer.weight - 1;
      break;
    }
    if (is_new) {
      numbers_[start] = int(starts_.size());
      starts_.push_back(start);
      by_start_.emplace_back();
    }
    Ending ending = head == target ? none : by_start_[numbers_[head]][offer.place];
    links_.push_back({offer.slot, ending.link});
    ending.link = int(links_.size()) - 1;
    ending.weight = offer.weight;
    ++ending.steps;
    ending.forced += course.forced.empty() ? 0 : course.forced[offer.slot];
    if (head == target)
      ending.last = start;
    else
      toggle(ending.inner, head);
    Vec<Ending>& own = by_start_[numbers_[start]];
    own.push_back(ending);
    offer_steps_to(start, ending, int(own.size()) - 1);
  }
}

}  // namespace pc::search
