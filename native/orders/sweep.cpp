#include "orders/annealing.hpp"

namespace pc {
namespace {

// An order, with the width of its frontier at each time. A swap of two successive vertices changes one width alone.
class Sweep {
 public:
  Sweep(Rows graph, Ints order, std::span<const double> states)
      : graph_(graph),
        states_(states),
        order_(order.begin(), order.end()),
        time_(graph.size(), int(order.size())),
        reached_(graph.size(), int(order.size())) {
    for (int time = 0; time < int(order.size()); ++time) {
      time_[order[time]] = time;
      for (int u : graph[order[time]])
        reached_[u] = std::min(reached_[u], time);
    }
    for (int time = 0; time < int(order.size()); ++time)
      widths_.push_back(width_after(order[time], time));
  }

  bool move(int v, bool later, double tolerance, Random&) {
    const int time = later ? time_[v] : time_[v] - 1;
    if (time < 0 || time + 1 == int(order_.size()))
      return false;
    const int delayed = order_[time];
    const int hastened = order_[time + 1];
    ticker.tick(kSwapWork + graph_.degree(delayed) + graph_.degree(hastened));
    const bool starts_new_piece = time > 0 && reached_[hastened] == time;
    if (starts_new_piece)
      return false;
    const int width = width_after(hastened, time);
    if (cost(width) > tolerance * cost(widths_[time + 1]))
      return false;
    widths_[time + 1] = width;
    std::swap(order_[time], order_[time + 1]);
    std::swap(time_[delayed], time_[hastened]);
    for (int u : graph_[delayed])
      reached_[u] += reached_[u] == time;
    for (int u : graph_[hastened])
      reached_[u] = std::min(reached_[u], time);
    return true;
  }

  const Vec<int>& state() const { return order_; }

  double total() const {
    double sum = 0;
    for (size_t time = 1; time < widths_.size(); ++time)
      sum += cost(widths_[time]);
    return sum;
  }

  Ticker ticker;

 private:
  static constexpr u64 kSwapWork = 4;  // what a swap costs beside the vertices that it looks at

  double cost(int width) const { return size_t(width) + 1 < states_.size() ? states_[width + 1] : INFINITY; }

  // If v were eliminated at this time.
  int width_after(int v, int time) const {
    int width = widths_[time] - (reached_[v] < time);
    for (int u : graph_[v])
      width += (time_[u] >= time) & (reached_[u] >= time);
    return width;
  }

  Rows graph_;
  std::span<const double> states_;
  Vec<int> order_;
  Vec<int> time_;
  Vec<int> reached_;    // the time of each vertex's first neighbour
  Vec<int> widths_{0};  // before each time
};

}  // namespace

Annealed anneal_sweep(Rows graph, Ints order, const Annealing& settings) {
  Sweep sweep(graph, order, settings.states);
  if (std::isinf(sweep.total()))
    return {sweep.state()};
  return cool(sweep, order, settings);
}

}  // namespace pc
