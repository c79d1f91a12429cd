#include "tables/engine/engine.hpp"

#include "tables/engine/builder.hpp"
#include "tables/engine/store.hpp"
#include "tables/engine/survey.hpp"

namespace pc {
namespace {

// The table in which nothing is eliminated: one state, all zero, of size 0.
Table unit_table(const Problem& problem, const Transitions& spec, const Arithmetic& arithmetic) {
  Table unit(spec.state_words(), problem.counters.sized || problem.tariff.weighed);
  unit.states.resize(1);
  std::fill_n(unit.states.data(), spec.state_words(), 0);
  unit.values.rows.push_back({0, 0, 0});
  arithmetic.set_unit(unit.values);
  return unit;
}

class Engine {
 public:
  Engine(const Problem& problem, Transitions& spec, Arithmetic& arithmetic, StepSignature signature)
      : problem_(problem),
        schedule_(*problem.schedule),
        spec_(spec),
        store_(schedule_, signature, unit_table(problem, spec, arithmetic)),
        builder_(problem, spec, arithmetic, outcome_.statistics) {
    outcome_.kept.schedule = &schedule_;
    outcome_.kept.unit = store_.table(-1).values;
    if (problem.keeps_links())
      outcome_.kept.layers.resize(schedule_.nodes.size());
  }

  Outcome run() && {
    for (int node : store_.build_order()) {
      poll();
      build(node);
      release(schedule_.nodes[node].left);
      release(schedule_.nodes[node].right);
      report_progress(node);
    }
    read_root();
    return std::move(outcome_);
  }

 private:
  void build(int index) {
    const Node& node = schedule_.nodes[index];
    Table& left = store_.table(node.left);
    Table& right = store_.table(node.right);
    Table& built = store_.open(index);
    spec_.prepare({.node = index, .sources = left.states.size(), .shared = store_.is_shared(index)});
    if (node.is_join())
      builder_.join(index, left, right, built);
    else
      builder_.step(index, left, built);
    if (problem_.keeps_links())
      outcome_.kept.layers[index].links = builder_.kept_links();
  }

  void release(int child) {
    store_.release(child, [&](const Table& table) { keep_values(child, table); });
  }

  // A copy takes no more memory than it needs, and leaves the table's roomy buffers for the next one.
  void keep_values(int node, const Table& table) {
    if (problem_.keeps_links() && node >= 0)
      outcome_.kept.layers[node].values = table.values;
  }

  void report_progress(int node) {
    if (!current_control || problem_.shares.empty())
      return;
    progress_ += problem_.shares[node];
    current_control->progress.store(progress_, std::memory_order_relaxed);
  }

  void read_root() {
    Table& root = store_.table(schedule_.root());
    for (size_t state = 0; state < root.states.size(); ++state) {
      outcome_.tallies.push_back(root.states.tally(state));
      outcome_.finals.push_back(spec_.final_number(root.states, state));
    }
    outcome_.root = root.values;
    keep_values(schedule_.root(), root);
  }

  const Problem& problem_;
  const Schedule& schedule_;
  Transitions& spec_;
  Outcome outcome_;
  Store store_;
  Builder builder_;
  double progress_ = 0;
};

}  // namespace

Outcome solve_tables(const Problem& problem, std::unique_ptr<Transitions> spec,
                     std::unique_ptr<Arithmetic> arithmetic) {
  auto signature = [&](int node, Vec<int>& out) {
    // A table that is kept belongs to one node alone, and so does one with that node's tolls.
    if (problem.keeps_links() || problem.tariff.applies())
      return out.push_back(node);
    const int vertex = problem.schedule->nodes[node].vertex;
    out.push_back(problem.host.zone(vertex));
    out.push_back(problem.host.colour(vertex));
    spec->signature(node, out);
  };
  NoValues no_values;
  Outcome outcome = Engine(problem, *spec, problem.tariff.surveyed ? no_values : *arithmetic, signature).run();
  outcome.problem = problem;
  outcome.arithmetic = std::move(arithmetic);
  if (problem.keeps_links())
    outcome.spec = std::move(spec);
  if (!problem.tariff.long_weights.empty())
    keep_heaviest_links(outcome);
  if (problem.tariff.surveyed)
    narrow_rows(outcome, problem.tariff.whole);
  return outcome;
}

}  // namespace pc
