#include "orders/dissection.hpp"

#include <cmath>
#include <numeric>
#include <utility>

#include "limbs.hpp"
#include "orders/cutter.hpp"

namespace pc {
namespace {

// A connected set of vertices that are still to be ordered, numbered afresh.
struct Part {
  OwnedRows graph;
  Vec<int> weights;
  int boundary = 0;  // how many later vertices it reaches
};

// The order is made from its end: a separator of a part comes after all else in that part.
class Dissection {
 public:
  Dissection(Rows graph, const Dissecting& settings, Ticker& ticker)
      : graph_(graph),
        settings_(settings),
        random_{settings.seed},
        ticker_(ticker),
        local_(graph.size(), kPlaced),
        seen_(graph.size()) {}

  Vec<int> run(int movable) {
    Vec<int> vertices(movable);
    std::iota(vertices.begin(), vertices.end(), 0);
    std::fill_n(local_.begin(), movable, 0);
    add_components(vertices);
    while (!waiting_.empty() && ticker_.work() < settings_.most_work) {
      vertices = std::move(waiting_.back());
      waiting_.pop_back();
      if (!split(vertices))
        break;
      add_components(vertices);
    }
    std::ranges::reverse(order_);
    return std::move(order_);
  }

 private:
  static constexpr int kPlaced = -1;
  static constexpr size_t kSmallPart = 12;  // annealing mends the order of so few at once
  // A part's boundary weighs so many times its inside, as a cut that leaves the boundary whole only adds to it.
  static constexpr int kBoundaryWeight = 10;
  static constexpr int kPoleDraws = 3;  // the second pole is the farthest of so many
  // No cut is taken that rates worse than the widest would with this fraction of an even side, lest a wide part be
  // peeled.
  static constexpr int kLeastShare = 2;
  // One try is enough for a part under this fraction of the graph, if its bag is so much smaller than the widest.
  static constexpr int kMinorShare = 8;
  static constexpr int kMinorBag = 3;

  void place(int v) {
    local_[v] = kPlaced;
    order_.push_back(v);
  }

  bool newly_seen(int v) { return std::exchange(seen_[v], stamp_) != stamp_; }

  // Of those that are not yet placed.
  void add_components(Ints vertices) {
    ++stamp_;
    for (int first : vertices) {
      if (local_[first] == kPlaced || !newly_seen(first))
        continue;
      Vec<int>& component = waiting_.emplace_back(1, first);
      for (size_t i = 0; i < component.size(); ++i) {
        for (int u : graph_[component[i]]) {
          if (local_[u] != kPlaced && newly_seen(u))
            component.push_back(u);
        }
      }
    }
  }

  // Places some of the vertices, unless the part is too wide.
  bool split(Vec<int>& vertices) {
    if (vertices.size() <= kSmallPart) {
      std::ranges::sort(vertices, std::greater());
      for (int v : vertices)
        place(v);
      return true;
    }
    const Vec<int> cut = separator(part_on(vertices));
    for (int i : cut)
      place(vertices[i]);
    return !cut.empty();
  }

  Part part_on(Ints vertices) {
    const int n = int(vertices.size());
    for (int i = 0; i < n; ++i)
      local_[vertices[i]] = i;
    Part part{.graph = {}, .weights = Vec<int>(n, 1)};
    Vec<int> contacts;  // one for each vertex of the boundary
    ++stamp_;
    for (int i = 0; i < n; ++i) {
      for (int u : graph_[vertices[i]]) {
        if (local_[u] != kPlaced)
          part.graph.target.push_back(local_[u]);
        else if (newly_seen(u))
          contacts.push_back(i);
      }
      part.graph.end_row();
      ticker_.tick(graph_.degree(vertices[i]));
    }
    part.boundary = int(contacts.size());
    for (int i : contacts)
      part.weights[i] += kBoundaryWeight * n / part.boundary;
    return part;
  }

  Vec<int> distances(Rows graph, int source) {
    Vec<int> distance(graph.size(), -1);
    Vec<int> order;
    visit(graph, source, distance, order, graph.size());
    ticker_.tick(graph.target.size());
    return distance;
  }

  // A vertex that is not next to the first pole, or -1. `distance` is from that pole.
  int second_pole(Ints distance) {
    int pole = 0;
    int farthest = 0;
    for (int draw = 0; draw < kPoleDraws; ++draw) {
      const int v = int(random_.next() % distance.size());
      if (distance[v] > farthest) {
        pole = v;
        farthest = distance[v];
      }
    }
    if (farthest < 2)
      pole = int(std::ranges::max_element(distance) - distance.begin());
    return distance[pole] < 2 ? -1 : pole;
  }

  // Empty if there is none within the width.
  Vec<int> separator(const Part& part) {
    const Rows graph = part.graph.view();
    const int room = settings_.most_width + 1 - part.boundary;
    const int half = std::reduce(part.weights.begin(), part.weights.end()) / 2;
    auto rating = [&](int size, int weight) { return size / std::pow(weight, settings_.evenness); };
    Vec<int> best;
    const bool fits_whole = graph.size() <= room;
    double least = fits_whole ? INFINITY : rating(room + 1, half / kLeastShare + 1);
    for (int i = 0; i < settings_.tries && room > 0; ++i) {
      const int first = int(random_.next() % graph.size());
      Vec<int> lean = distances(graph, first);
      const int second = second_pole(lean);
      if (second < 0)
        return {first};  // it is next to all others, and so in every separator
      const Vec<int> from_second = distances(graph, second);
      for (int v = 0; v < graph.size(); ++v)
        lean[v] -= from_second[v];
      Cutter cutter(graph, part.weights, lean, {first, second}, ticker_);
      do {
        const int size = int(cutter.cut().size());
        if (size > room || rating(size, half) >= least || ticker_.work() > settings_.most_work)
          break;
        if (const double rated = rating(size, cutter.weight_behind()); rated < least) {
          least = rated;
          best.assign(cutter.cut().begin(), cutter.cut().end());
        }
      } while (cutter.advance());
      const bool is_minor = kMinorShare * graph.size() < graph_.size();
      if (is_minor && !best.empty() && part.boundary + int(best.size()) + kMinorBag < widest_)
        break;
    }
    widest_ = std::max(widest_, part.boundary + int(best.size()));
    return best;
  }

  Rows graph_;
  Dissecting settings_;
  Random random_;
  Ticker& ticker_;
  Vec<int> local_;  // a vertex's number in its latest part, or kPlaced
  Vec<int> seen_;
  int stamp_ = 0;
  int widest_ = 0;  // bag so far
  Vec<Vec<int>> waiting_;
  Vec<int> order_;
};

}  // namespace

Vec<int> dissect(Rows graph, int movable, const Dissecting& settings, Ticker& ticker) {
  return Dissection(graph, settings, ticker).run(movable);
}

}  // namespace pc
